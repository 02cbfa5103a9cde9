"""check_library.py FILE: a portable binary is small, and needs only the system's run-times."""

import re
import subprocess
import sys
from pathlib import Path

MAX_BYTES = 5_000_000
SYSTEM = r"(libc|libm|libstdc\+\+|libgcc_s|ld-linux.*)\.so\.\d|(kernel32|msvcrt|shell32)\.dll"


def needed_by(binary):
    if binary.suffix == ".wasm":
        return []  # module.mjs instantiates it with nothing but WASI
    tool = ["x86_64-w64-mingw32-objdump", "-p"] if binary.suffix == ".dll" else ["readelf", "-d"]
    headers = subprocess.run([*tool, binary], check=True, capture_output=True, text=True).stdout
    needed = re.findall(r"(?:DLL Name: |Shared library: \[)([^]\s]+)", headers)
    assert needed, "its headers were not understood"
    return needed


def main():
    binary = Path(sys.argv[1])
    size, needed = binary.stat().st_size, needed_by(binary)
    print(f"{binary}: {size / 1e6:.2f} MB", *needed)
    if size >= MAX_BYTES:
        sys.exit("It is too large.")
    if others := [name for name in needed if not re.fullmatch(SYSTEM, name.lower())]:
        sys.exit(f"It needs {', '.join(others)}.")


if __name__ == "__main__":
    main()
