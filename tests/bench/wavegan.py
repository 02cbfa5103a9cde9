#!/usr/bin/python3
"""WaveGAN's speed, its paper presets, and how its takes compare with the recordings.

  speed                   a take on oneDNN and on LibTorch, on one thread
  paper                   one training step of each paper's networks, at batch 1
  takes [PATCH [FOLDER]]  a trained patch against its folder (default the shipped footsteps)
"""
import argparse
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from scipy import fft
from scipy.signal import resample_poly

from harness import RECORDINGS, ROOT, THRUM, cost

STEPS = RECORDINGS / "footsteps"
SHIPPED = ROOT / "patches/neural/footsteps.yaml"
BUILD = """set -euo pipefail; source scripts/common.sh; install_packages build train test
build build -DTHRUM_TESTS=ON -DTHRUM_TRAIN=ON thrum-train wavegan_bench wavegan_bench_stock"""
RATE = 32000
TAKES = 40


def build():
    subprocess.run(["bash", "-c", BUILD], cwd=ROOT, check=True)


def one_step(method, inputs, flags, folder):
    return [THRUM, "train", method, *inputs, "-o", folder / "model.yaml", "--steps", "1",
            "--batch", "1", "--threads", "1", *flags]


def print_speed(name, model):
    print(f"{name:23}", end="")
    for peer, program in (("stock", "wavegan_bench_stock"), ("tuned", "wavegan_bench")):
        line = subprocess.check_output([ROOT / "build/bin" / program, model], text=True,
                                       env={**os.environ, "OMP_NUM_THREADS": "1"})
        ours, theirs, error_db = map(float, line.split())
        print(f"{ours:5.2f} ms, {theirs / ours:4.1f} times {peer} LibTorch;", end=" ")
    print(f"error {error_db:.0f} dB", flush=True)


def speed(folder, _paths):
    build()
    print_speed("footsteps.yaml", SHIPPED.with_suffix(".safetensors"))
    for preset in ("default", "paper"):
        for upsampling in ("zeros", "nearest", "linear", "cubic"):
            flags = ["--preset", preset, "--length", "8192", "--upsampling", upsampling,
                     "--warm-start", "1"]
            cost(one_step("wavegan", [STEPS / "stone"], flags, folder))
            print_speed(f"{preset}, 8192, {upsampling}", folder / "model.safetensors")


def paper(folder, _paths):
    build()
    surfaces = sorted(STEPS.iterdir())
    for method, classes, flags in (("wavegan", 5, []), ("wavegan", 7, ["--length", "8192"]),
                                   ("hifi-wavegan", 7, [])):
        command = one_step(method, surfaces[:classes], ["--preset", "paper", *flags], folder)
        print(method, *flags, f"with {classes} classes", flush=True)
        subprocess.run(["/usr/bin/time", "-f", "%U + %S CPU seconds, %M kB", *command], check=True)


def load(path):
    samples, rate = soundfile.read(path, always_2d=True)
    return resample_poly(samples.mean(axis=1), RATE, rate).astype(np.float32)


def bark_levels(x):
    size = max(len(x), RATE // 2)
    hertz = fft.rfftfreq(size, 1 / RATE)
    bark = (13 * np.arctan(0.00076 * hertz) + 3.5 * np.arctan((hertz / 7500) ** 2)).astype(int)
    bands = np.bincount(bark, np.abs(fft.rfft(x, size)) ** 2)[:24]
    return 10 * np.log10(bands / bands.sum() + 1e-12)


def best_correlations(made, real):
    size = fft.next_fast_len(max(map(len, made)) + max(map(len, real)), real=True)
    spectra = np.array([fft.rfft(x / np.linalg.norm(x), size) for x in real]).conj()
    return [np.abs(fft.irfft(spectra * fft.rfft(x / np.linalg.norm(x), size), size)).max()
            for x in made]


def tone_db(sounds):
    """How far any multiple of 500 Hz, where upsampling leaves tones, stands above its sides."""
    power = np.mean([np.abs(fft.rfft(x / np.abs(x).max(), RATE // 2)) ** 2 for x in sounds], axis=0)
    return max(10 * np.log10(power[i - 1:i + 2].mean() / np.median(power[i - 40:i + 40]))
               for i in range(250, 7750, 250))


def sharpness_db(sounds):
    """The median kurtosis of the first half second's slope; steady noise has 4.8 dB."""
    slopes = (np.diff(np.pad(x, (0, RATE))[:RATE // 2]).astype(float) for x in sounds)
    return np.median([10 * np.log10(np.mean(x**4) / np.mean(x**2) ** 2) for x in slopes])


def rendered(patch, name, folder):
    cost([THRUM, "render", patch, "--set", f"class={name}", "--rate", str(RATE), "--seed", "1",
          "--count", str(TAKES), "--format", "float32", "--jobs", "1", "-o", folder / name])
    return [load(path) for path in sorted((folder / name).glob("*.wav"))]


def takes(folder, paths):
    patch, recordings = [*paths, *(SHIPPED, STEPS)[len(paths):]]
    classes = sorted(path for path in recordings.iterdir() if path.is_dir()) or [recordings]
    real = {path.name: [load(file) for file in sorted(path.iterdir())] for path in classes}
    everything = [x for sounds in real.values() for x in sounds]
    names = np.array([name for name, sounds in real.items() for _ in sounds])
    known = np.array([bark_levels(x) for x in everything])
    print("class        right  distance  correlation  spread  tone (real)  sharpness (real)")
    rows, correlations = [], []
    for name, sounds in real.items():
        made = rendered(patch, name, folder)
        levels = np.array([bark_levels(x) for x in made])
        distances = np.sqrt(((levels[:, None] - known) ** 2).mean(axis=2))
        found = best_correlations(made[:TAKES // 4], everything)
        correlations += found
        spread = levels.std(axis=0, ddof=1).mean() / known[names == name].std(axis=0, ddof=1).mean()
        rows.append([100 * np.mean(names[distances.argmin(axis=1)] == name),
                     distances[:, names == name].min(axis=1).mean(), np.median(found), spread,
                     tone_db(made), tone_db(sounds), sharpness_db(made), sharpness_db(sounds)])
        print_row(name, rows[-1])
    means = np.mean(rows, axis=0)
    means[2] = np.median(correlations)
    print_row("all", means)


def print_row(name, row):
    form = "{:11} {:4.0f} %  {:5.2f} dB  {:11.2f}  {:6.2f}  {:4.1f} ({:4.1f})  {:9.1f} ({:4.1f})"
    print(form.format(name, *row), flush=True)


def main():
    modes = {"speed": speed, "paper": paper, "takes": takes}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("mode", choices=modes)
    parser.add_argument("paths", nargs="*", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        modes[arguments.mode](Path(folder), arguments.paths)


if __name__ == "__main__":
    main()
