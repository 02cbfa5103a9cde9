"""The editor under Xvfb: opening and dragging 500 nodes, and the time from an edit to its sound."""

import os
import subprocess
import tempfile
from pathlib import Path

from harness import ROOT

BUILD = """set -euo pipefail; source scripts/common.sh; install_packages build editor test
build build -DTHRUM_TESTS=ON -DTHRUM_EDITOR=ON editor_bench"""


def big_patch():
    """100 voices of five nodes, with 1,000 wires and no layout. Numbered names would fold."""
    lines = ["thrum: 1", "inputs:", "  hit: {type: trigger}", "  size: {default: 1}", "nodes:"]
    voices = [f"_{a}{b}" for a in "abcdefghij" for b in "abcdefghij"]
    for i, v in enumerate(voices):
        lines += [
            f"  air{v}: {{type: noise}}",
            f"  dice{v}: {{type: random, trigger: hit, min: 200, max: {400 + 30 * i}}}",
            f"  env{v}: {{type: envelope, trigger: hit, decay: 0.3 * size}}",
            f"  band{v}: {{type: filter, in: air{v} * env{v}, freq: dice{v} / size, q: 8}}",
            f"  tilt{v}: {{type: shelf, in: band{v}, freq: 900 / size, gain: -3 dB}}",
        ]
    mix = " + ".join(f"tilt{v}" for v in voices)
    return "\n".join([*lines, "outputs:", f"  out: ({mix}) / 50", ""])


def measure(title, mode, patch, scale=1):
    print(title, flush=True)
    screen = f"-screen 0 {1600 * scale}x{1000 * scale}x24"
    subprocess.run(
        ["xvfb-run", "-a", "-s", screen, ROOT / "build/bin/editor_bench", mode, patch],
        env={**os.environ, "QT_QPA_PLATFORM": "xcb", "QT_SCALE_FACTOR": str(scale)},
        check=True,
    )


def main():
    subprocess.run(["bash", "-c", BUILD], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        big = Path(folder) / "big.yaml"
        big.write_text(big_patch())
        measure("500 nodes, 100 % display", "view", big)
        measure("500 nodes, 200 % display", "view", big, scale=2)
        for name in ["thesis/rain.yaml", "impacts/metal.yaml"]:
            measure(name, "latency", ROOT / "patches" / name)
        measure("500 nodes", "latency", big)


if __name__ == "__main__":
    main()
