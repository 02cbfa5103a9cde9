"""Prints base/files/fold_table.inc, from the Unicode data that Python holds."""

import unicodedata

PER_LINE = 5
# File systems leave these as they are.
CJK_COMPATIBILITY = range(0xF900, 0xFB00)


def step(letter: str) -> str:
    """One step of canonical decomposition, or else of simple case folding."""
    parts = unicodedata.decomposition(letter).split()
    if parts and not parts[0].startswith("<"):
        return "".join(chr(int(part, 16)) for part in parts)
    return letter.casefold() if len(letter.casefold()) == 1 else letter


def main() -> None:
    rows = [
        "".join(f"\\x{ord(c):04X}" for c in chr(code) + step(chr(code)).ljust(2, "\0"))
        for code in range(0x80, 0x10000)
        if step(chr(code)) != chr(code) and code not in CJK_COMPATIBILITY
    ]
    print(f"// Made by scripts/fold_table.py from Unicode {unicodedata.unidata_version}.")
    for first in range(0, len(rows), PER_LINE):
        print('u"' + "".join(rows[first:][:PER_LINE]) + '"')


if __name__ == "__main__":
    main()
