"""The cost of further instances, and of idle ones: scripts/bench instances [PATCH...]

Block lengths stand in brackets.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from harness import THRUM, build_host, cost


def fitted(folder):
    """As `fit modal` makes it by default: 100 modes and a stored residue."""
    cost([THRUM, "render", "impacts/glass"], folder)
    cost([THRUM, "fit", "modal", "glass.wav", "-o", "fitted.yaml"], folder)
    return Path(folder) / "fitted.yaml"


def main():
    with tempfile.TemporaryDirectory() as folder:
        program = build_host(Path(__file__).with_suffix(".c"), folder)
        for patch in sys.argv[1:] or ["impacts/glass", fitted(folder)]:
            print(f"{Path(patch).stem}: ", end="", flush=True)
            subprocess.run([program, patch, "1000"], check=True)


if __name__ == "__main__":
    main()
