#!/usr/bin/python3
"""Runs `thrum fit auto` on each recording of impacts and textures, and on each set of takes.

It prints the method that was kept with its row of the table, and the CPU seconds of the whole run.
It fails if the method is not one for that kind of sound, or a run takes three CPU minutes.
"""
import argparse
import os
import re
import subprocess
import tempfile
from pathlib import Path

from harness import ROOT, THRUM

SUITED = {
    "impacts": {"modal", "gesture"},
    "takes": {"dictionary", "velvet", "gesture"},
    "footsteps": {"dictionary", "velvet", "gesture"},
    "textures": {"concatenative", "sms", "texture", "atoms", "gesture"},
}
MOST_SECONDS = 180


def fit(source: Path, folder: Path) -> tuple[str, float]:
    """The report, and the CPU seconds."""
    before = os.times()
    done = subprocess.run([THRUM, "fit", "auto", source, "-o", folder / f"{source.stem}.yaml"],
                          stderr=subprocess.PIPE, text=True)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return done.stderr, sum(os.times()[2:4]) - sum(before[2:4])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--recordings", type=Path,
                        default=os.environ.get("THRUM_RECORDINGS",
                                               ROOT.parent / "shared/recordings"))
    parser.add_argument("--groups", nargs="+", choices=SUITED, default=list(SUITED))
    parser.add_argument("--keep", type=Path, help="a folder for the patches and whole reports")
    options = parser.parse_args()
    misses = []
    with tempfile.TemporaryDirectory() as scratch:
        for group in options.groups:
            folder = (options.keep or Path(scratch)) / group
            folder.mkdir(parents=True, exist_ok=True)
            print(f"\n{group:20}{'kept':25}likeness  length  variation   replay     size     CPU"
                  "  score   fit s")
            for source in sorted((options.recordings / group).iterdir()):
                report, seconds = fit(source, folder)
                (folder / f"{source.stem}.txt").write_text(report)
                row = re.findall(r"^thrum: \* (.*)", report, re.MULTILINE)[0]
                print(f"{source.stem:20}{row}{seconds:8.1f}", flush=True)
                if row.split()[0] not in SUITED[group] or seconds > MOST_SECONDS:
                    misses.append(f"{group}/{source.name}")
    if misses:
        raise SystemExit("missed: " + ", ".join(misses))


if __name__ == "__main__":
    main()
