"""tidy.py BUILD [FILE...]: runs clang-tidy on the files of a finished Ninja build.

A file that passed is not checked again until it, a header that it includes, its compiler flags or
the checks change. Most of the time would go in parsing the same few headers, so they are
precompiled, by clang, in place of the build's.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "thrum-tidy"
# From version 21 on, the checks pass over system headers.
TIDY = "clang-tidy-22"
CLANG = "clang++-22"


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@lru_cache(maxsize=None)
def digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def dependencies(build: Path) -> dict[str, list[Path]]:
    """What each object file was made from."""
    found = {}
    for record in output_of("ninja", "-C", build, "-t", "deps").split("\n\n"):
        head, *paths = record.strip().split("\n")
        found[head.split(": #deps")[0]] = [build / path.strip() for path in paths]
    return found


def flags_of(command: str) -> list[str]:
    """The compiler's flags, without the build's precompiled header and the names of files."""
    command = re.sub(r" -Winvalid-pch -include \S+| -fvect-cost-model=\w+", "", command)
    return shlex.split(command.split(" -o ")[0])[1:]


class Precompiler:
    """Makes one precompiled header for each set of flags that change the language."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.made: dict[tuple[str, ...], Path] = {}

    def flags_for(self, source: Path, flags: list[str]) -> list[str]:
        # LibTorch's users must include aten.h before any standard header.
        uses_torch = "torch" in source.parts or "analysis/train/torch/" in source.read_text()
        if source.suffix != ".cpp" or "-DFMT_SHARED" not in flags or uses_torch:
            return []
        key = tuple(flag for flag in flags if re.match(r"-(std=|O|f|pthread|DNDEBUG|DFMT_)", flag))
        if "-DGTEST_HAS_PTHREAD=1" in flags:
            key += ("-DGTEST_HAS_PTHREAD=1", "-include", "gmock/gmock.h")
        if key not in self.made:
            self.made[key] = self.folder / f"{len(self.made)}.pch"
            header = ["-x", "c++-header", str(ROOT / "cmake/common_headers.h")]
            output_of(CLANG, *key, "-fpch-instantiate-templates", *header, "-o", self.made[key])
        return ["-include-pch", str(self.made[key])]


def check(build: Path, source: Path, flags: list[str], stamp: Path) -> bool:
    # g++ checks for deprecated uses; clang also finds those within g++'s own headers.
    command = [TIDY, "--quiet", str(source), "--", *flags, "-Wno-deprecated-declarations"]
    result = subprocess.run(command, cwd=build, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    stamp.touch()
    return True


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    chosen = {Path(name).resolve() for name in sys.argv[2:]}
    made_from = dependencies(build)
    checks = output_of(TIDY, "--version") + (ROOT / ".clang-tidy").read_text()
    PASSED.mkdir(parents=True, exist_ok=True)

    sources = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        if build in source.parents or (chosen and source not in chosen):
            continue
        flags = flags_of(entry["command"])
        key = hashlib.sha256((checks + " ".join(flags).replace(str(ROOT), "")).encode())
        for path in made_from[entry["command"].split(" -o ")[1].split()[0]]:
            if not path.name.startswith("cmake_pch."):
                key.update(digest(path))
        sources[source] = (flags, PASSED / key.hexdigest())

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        headers = Precompiler(Path(folder))
        jobs = [
            pool.submit(check, build, source, flags + headers.flags_for(source, flags), stamp)
            for source, (flags, stamp) in sources.items()
            if not stamp.exists()
        ]
        failed = sum(not job.result() for job in jobs)
    print(f"clang-tidy: {len(sources) - failed} of {len(sources)} files are clean")
    return 0 if sources and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
