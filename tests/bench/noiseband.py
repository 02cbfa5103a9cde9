#!/usr/bin/python3
"""NoiseBandNet's speed as a node, and how closely trained models resynthesise their recordings.

  speed              plays a full-size model on one core, at 48 kHz in blocks of 256
  shipped            measures the models in patches/neural against their recordings
  train [FLAGS...]   trains on the same recordings first, with these flags of `thrum train`
"""
import argparse
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from numpy.lib.stride_tricks import sliding_window_view

from harness import RECORDINGS, ROOT, THRUM, cost, least_cpu_seconds, peak_megabytes

PATCHES = ROOT / "patches/neural"
SOURCES = {
    "knocks": "takes/continuous/knocks.ogg",
    "thunder": "textures/thunder.flac",
    "hand-saw": "textures/hand-saw.ogg",
}
SIZES = (8192, 4096, 2048, 1024, 512, 128, 32)
SEEDS = 5
RATE = 48000


def load(path):
    samples, rate = soundfile.read(path, always_2d=True)
    return samples.mean(axis=1), rate


def magnitudes(x, size):
    frames = sliding_window_view(np.pad(x, size // 2), size)[:: size // 4]
    return np.maximum(np.abs(np.fft.rfft(frames * np.hanning(size + 1)[:-1])), 1e-4)


def mrstft(made, target):
    peak = np.abs(target).max()
    made = np.pad(made, (0, len(target)))[: len(target)]
    pairs = ((magnitudes(made / peak, size), magnitudes(target / peak, size)) for size in SIZES)
    return np.mean([np.linalg.norm(a - b) / np.linalg.norm(b) + np.abs(np.log(a / b)).mean()
                    for a, b in pairs])


def print_distances(name, patch, folder, note=""):
    target, rate = load(RECORDINGS / SOURCES[name])
    out = folder / "out.wav"
    found = []
    for seed in range(SEEDS):
        cost([THRUM, "render", patch, "--rate", str(rate), "--seed", str(seed), "-o", out])
        found.append(mrstft(load(out)[0], target))
    print(f"{name:9} MRSTFT {np.mean(found):.3f} ({min(found):.3f} to {max(found):.3f}){note}",
          flush=True)


def shipped(folder, _flags):
    for name in SOURCES:
        print_distances(name, PATCHES / f"{name}.resynth.yaml", folder)


def train(folder, flags):
    cost([ROOT / "scripts/run", "train", "--help"])
    for name, source in SOURCES.items():
        spent = cost([THRUM, "train", "noiseband", RECORDINGS / source, "-o",
                      folder / f"{name}.yaml", *flags])
        print_distances(name, folder / f"{name}.resynth.yaml", folder,
                        f" after {spent.cpu_seconds:.0f} CPU seconds")


def response_ms(render, folder):
    """From a step of a control to the first sample at which half of its effect has come."""
    takes = []
    for value in (0.3, 0.9):
        (folder / "score.csv").write_text(f"time,input,value\n0,loudness,0.3\n1,loudness,{value}\n")
        cost([*render, PATCHES / "hand-saw.yaml", "--duration", "1.1", "--score", "score.csv"],
             folder)
        takes.append(load(folder / "out.wav")[0])
    change = (takes[1] - takes[0])[RATE:]
    return 1000 * np.argmax(np.abs(change) > change.std() / 2) / RATE


def speed(folder, _flags):
    seconds = 30
    render = [THRUM, "render", "--rate", str(RATE), "--block", "256", "-o", "out.wav"]
    mono = PATCHES / "hand-saw.resynth.yaml"
    stereo = folder / "stereo.yaml"
    stereo.write_text(mono.read_text().replace("file: ", f"file: {PATCHES}/")
                      .replace("out: net", "left: net.left\n  right: net.right"))
    varied = ["--set", "net.top_k=100", "--set", "net.shift_step=3"]
    loading = least_cpu_seconds([*render, mono, "--duration", "0.01"], folder)
    print(f"start and load: {loading:.2f} CPU seconds")
    for name, words in (("mono", [mono]), ("stereo, randomised", [stereo, *varied])):
        command = [*render, *words, "--duration", str(seconds)]
        playing = least_cpu_seconds(command, folder) - loading
        print(f"{name}: {seconds / playing:.0f} times real time, "
              f"{peak_megabytes(command, folder):.0f} MB")
    print(f"control to sound: {response_ms(render, folder):.1f} ms")


def main():
    parts = {"speed": speed, "shipped": shipped, "train": train}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", nargs="?", choices=parts, default="speed")
    parser.add_argument("flags", nargs=argparse.REMAINDER)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        parts[arguments.part](Path(folder), arguments.flags)


if __name__ == "__main__":
    main()
