"""Instances played one by one, as a group, and under a budget: scripts/bench group"""

import subprocess
import tempfile
from pathlib import Path

from harness import ROOT, build_host

MIXES = [
    ["thesis/wind"],
    ["variations/knock-eq-voice"],
    ["impacts/glass", "impacts/wood", "footsteps/gravel", "foley/whoosh", "combat/sword"],
]


def main():
    with tempfile.TemporaryDirectory() as folder:
        program = build_host(Path(__file__).with_suffix(".c"), folder)
        for names in MIXES:
            print(", ".join(names), flush=True)
            patches = [ROOT / "patches" / f"{name}.yaml" for name in names]
            subprocess.run([program, *patches], check=True)


if __name__ == "__main__":
    main()
