"""Whether a generator keeps up in real time: scripts/bench triggers [PATCH [PER_SECOND [SECONDS]]]

Run it on a quiet machine: after a late block, triggers come in a burst.
"""

import subprocess
import sys
import tempfile
from itertools import zip_longest
from pathlib import Path

from harness import build_host

DEFAULTS = ["neural/footsteps", "20", "60"]


def main():
    arguments = [given or usual for given, usual in zip_longest(sys.argv[1:], DEFAULTS)]
    with tempfile.TemporaryDirectory() as folder:
        program = build_host(Path(__file__).with_suffix(".c"), folder)
        print(arguments[0], flush=True)
        sys.exit(subprocess.run([program, *arguments]).returncode)


if __name__ == "__main__":
    main()
