#!/usr/bin/python3
"""Fits each recording in a folder with `thrum fit modal`, renders the patch, and compares them.

For each file it prints the fit's CPU time; the SNR over the first second at variation=0, of the
modes alone and with the residue, rendered at the file's rate and at 48 kHz; and how far the level
and the peak of takes at variation=1 stray from the recording's. Other flags go to `thrum fit`.
Needs python3-numpy, python3-scipy and python3-soundfile.
"""
import argparse
import re
import resource
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from scipy.signal import resample_poly

from harness import THRUM

DEFAULT_RATE = 48000
TAKES = 20
COLUMNS = ("seconds", "cpu s", "modes", "full", "modes 48k", "full 48k",
           "level min", "level max", "peak min", "peak max")


def run(*words: object) -> str:
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return done.stderr


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def decibels(made: float, target: float) -> float:
    return float(20 * np.log10(made / target))


def snr(made: np.ndarray, target: np.ndarray) -> float:
    return decibels(np.linalg.norm(target), np.linalg.norm(target - made[: len(target)]))


def measure(thrum: Path, recording: Path, fit_flags: list[str], folder: Path) -> list[float]:
    patch = folder / "fit.yaml"
    before = cpu_seconds()
    report = run(thrum, "fit", "modal", "--raw", "--max-lead", "0.1", recording, "-o", patch,
                 *fit_flags)
    cpu = cpu_seconds() - before

    channels, rate = soundfile.read(recording, always_2d=True)
    trimmed = re.search(r"\((\d+) samples\)", report)
    alone = re.search(r"channel (\d+) is used alone", report)
    sound = channels[:, int(alone[1]) - 1] if alone else channels.mean(axis=1)
    sound = sound[int(trimmed[1]) if trimmed else 0 :]
    row = [len(channels) / rate, cpu]

    # The sharp filter keeps the reference flat to 20 kHz and beyond.
    resampled = resample_poly(sound, DEFAULT_RATE, rate, window=sharp_filter(rate))
    for target, at in ((sound[:rate], rate), (resampled[:DEFAULT_RATE], DEFAULT_RATE)):
        for level in (0, 1):
            run(thrum, "render", patch, "-o", folder / "out.wav", "--rate", at, "--duration", 1,
                "--set", "variation=0", "--set", f"residue_level={level}")
            row.append(snr(soundfile.read(folder / "out.wav")[0], target))

    run(thrum, "render", patch, "-o", folder / "takes", "--rate", rate, "--duration", 1,
        "--count", TAKES)
    takes = [soundfile.read(path)[0] for path in (folder / "takes").glob("*.wav")]
    for size in (np.linalg.norm, lambda x: np.abs(x).max()):
        strays = [decibels(size(take), size(sound[:rate])) for take in takes]
        row += [min(strays), max(strays)]
    return row


def sharp_filter(rate: int) -> np.ndarray:
    ratio = max(rate, DEFAULT_RATE) // np.gcd(rate, DEFAULT_RATE)
    taps = np.arange(-100 * ratio, 100 * ratio + 1)
    return np.sinc(taps / ratio) * np.kaiser(len(taps), 10) / ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--thrum", type=Path, default=THRUM)
    options, fit_flags = parser.parse_known_args()

    def show(name: str, row: list[float]) -> None:
        print(f"{name:24}{row[0]:10.2f}{row[1]:10.2f}" + "".join(f"{x:10.1f}" for x in row[2:]))

    print(" " * 24 + "".join(f"{name:>10}" for name in COLUMNS))
    rows = []
    for recording in sorted(path for path in options.folder.iterdir() if path.is_file()):
        with tempfile.TemporaryDirectory() as folder:
            rows.append(measure(options.thrum, recording, fit_flags, Path(folder)))
        show(recording.name, rows[-1])
    for name, summary in (("median", np.median), ("least", np.min), ("most", np.max)):
        show(name, list(summary(rows, axis=0)))


if __name__ == "__main__":
    main()
