"""Holds one build's conformance program against another's, on the library and tests/frozen.

conformance.py [--every N] [--without PATTERN] [--time] REFERENCE COMMAND...
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def patches(pattern):
    return sorted(str(path.relative_to(ROOT)) for path in ROOT.glob(pattern))


def figures(command):
    """Whether it passed, and the number and the name on each line that it printed."""
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)
    lines = [line.split(maxsplit=1) for line in done.stdout.splitlines()]
    return done.returncode == 0, [(float(number), name) for number, name in lines]


def compare_sound(reference, command, every, without):
    played = patches("patches/*/*.yaml")[::every] + patches("tests/frozen/v*/*/*.yaml")
    if without:
        played = [path for path in played if not re.search(without, (ROOT / path).read_text())]
    jobs = len(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(jobs) as pool:

        def check(share):
            subprocess.run([reference, "record", folder, *share], cwd=ROOT, check=True)
            return figures([*command, "check", folder, *share])

        results = list(pool.map(check, [played[job::jobs] for job in range(jobs)]))
    found = sorted((line for _, lines in results for line in lines), reverse=True)
    print(f"{len(found)} of {2 * len(played)} sounds were compared. The furthest:")
    for db, name in found[:8]:
        print(f"{db:8.1f} dB  {name}")
    return all(passed for passed, _ in results) and len(found) == 2 * len(played)


def compare_time(reference, command):
    ratios = []
    for patch in patches("patches/*/*.yaml"):
        ours, theirs = (figures([*c, "time", "2", patch])[1][0][0] for c in (command, [reference]))
        ratios.append((ours / theirs, patch))
    median = statistics.median(ratio for ratio, _ in ratios)
    print("Relative time: median {:.2f}, most {:.2f} ({})".format(median, *max(ratios)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, help="play one library patch in N")
    parser.add_argument("--without", help="leave out the patches whose text has this pattern")
    parser.add_argument("--time", action="store_true", help="compare speed, not sound")
    parser.add_argument("reference")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    given = parser.parse_args()
    if given.time:
        compare_time(given.reference, given.command)
    elif not compare_sound(given.reference, given.command, given.every, given.without):
        sys.exit("The builds do not sound the same.")


if __name__ == "__main__":
    main()
