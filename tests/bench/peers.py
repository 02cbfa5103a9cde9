"""Thrum's speed beside its peers', in one run: scripts/bench peers [PEER...]"""

import sys
import tempfile
from pathlib import Path

from harness import least_cpu_seconds
from workloads import PEERS, thrum


def speed(engine, work, folder, seconds):
    """Times real time on one core, with start-up subtracted."""
    start = least_cpu_seconds(engine(work, folder, 1), folder)
    return (seconds - 1) / (least_cpu_seconds(engine(work, folder, seconds), folder) - start)


def thrum_on_avx2(work, folder, seconds):
    return ["env", "THRUM_SIMD=avx2", *thrum(work, folder, seconds)]


def main():
    for work in ("modes", "winds"):
        with tempfile.TemporaryDirectory() as name:
            peers = {p: speed(PEERS[p], work, Path(name), 60) for p in sys.argv[1:] or PEERS}
            ours = speed(thrum, work, Path(name), 300)
            narrow = speed(thrum_on_avx2, work, Path(name), 300)
        figures = ", ".join(f"{peer} {value:.1f}x" for peer, value in peers.items())
        print(f"{work}: Thrum {ours:.0f}x real time, {narrow:.0f}x on AVX2; {figures}")
        best = max(peers.values())
        print(f"{work}: {ours / best:.1f} times the fastest peer, {narrow / best:.1f} on AVX2")


if __name__ == "__main__":
    main()
