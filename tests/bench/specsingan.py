#!/usr/bin/python3
"""How like its source and how new a SpecSinGAN's takes are, and what they cost.

  shipped              measures patches/neural/gravel-step.yaml, and the other real steps
  train [FLAGS...]     trains on the same step first, with these flags of `thrum train`
  layers [FLAGS...]    trains on a knock and a ringing glass, as two layers
"""
import argparse
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from scipy.signal import fftconvolve

from harness import ROOT, THRUM, cost, least_cpu_seconds
from listening import RECORDINGS, cosine, load_judge

STEP = RECORDINGS / "footsteps/gravel/02.ogg"
LAYERS = (RECORDINGS / "takes/knock-a/01.flac", RECORDINGS / "impacts/glass-1.ogg")
RATE = 44100
TAKES = 20
TIMED_TAKES = 100


def correlation(a, b):
    return np.abs(fftconvolve(a, b[::-1])).max() / np.linalg.norm(a) / np.linalg.norm(b)


def grain(judge, x):
    """How much the level in six bands jumps from frame to frame over the first 0.2 s, in dB."""
    start = np.argmax(np.abs(x) > 0.01 * np.abs(x).max())
    power = judge.magnitudes(x[start:], 512)[4:70, :180] ** 2
    levels = 10 * np.log10(power.reshape(len(power), 6, -1).mean(axis=2) + 1e-12)
    return np.diff(levels, axis=0).std()


def print_measures(judge, name, paths, source):
    real = judge.load(source, RATE)[0]
    takes = [judge.load(path, RATE)[0] for path in paths]
    embedding = judge.classify(source)[1]
    cosines = [cosine(judge.classify(path)[1], embedding) for path in paths]
    copies = [correlation(take, real) for take in takes]
    repeats = [correlation(a, b) for a, b in zip(takes, takes[1:])]
    colours = [judge.bark_levels(take, RATE) - judge.bark_levels(real, RATE) for take in takes]
    print(f"{name}: cosine {np.median(cosines):.2f} ({min(cosines):.2f} to {max(cosines):.2f}), "
          f"correlation with the source {np.median(copies):.2f} (at most {max(copies):.2f}) "
          f"and between takes {np.median(repeats):.2f}, "
          f"Bark distance {np.sqrt(np.mean(np.square(colours))):.1f} dB, "
          f"spread {judge.spread(takes, RATE).mean():.1f} dB, "
          f"grain {np.mean([grain(judge, take) for take in takes]):.2f} dB "
          f"(the source's {grain(judge, real):.2f})", flush=True)


def render_hits(patch, folder, count):
    """The command that plays `count` takes, a second apart."""
    score = folder / "hits.csv"
    score.write_text("time,input,value\n" + "".join(f"{i},hit,1\n" for i in range(count)))
    return [THRUM, "render", patch, "--score", score, "--duration", str(count), "--rate", str(RATE),
            "--format", "float32", "-o", folder / "hits.wav"]


def measure(judge, patch, source, folder):
    cost(render_hits(patch, folder, TAKES))
    paths = [folder / f"take-{i}.wav" for i in range(TAKES)]
    for path, take in zip(paths, np.split(judge.load(folder / "hits.wav")[0], TAKES)):
        soundfile.write(path, np.trim_zeros(take, "b"), RATE, "FLOAT")
    print_measures(judge, "takes", paths, source)
    seconds = least_cpu_seconds(render_hits(patch, folder, TIMED_TAKES), runs=2)
    print(f"{TIMED_TAKES / seconds:.0f} takes for each CPU second, with loading and writing")


def train(layers, folder, flags):
    patch = folder / "trained.yaml"
    spent = cost([THRUM, "train", "specsingan", *layers, "-o", patch, "--threads", "1", *flags])
    print(f"trained in {spent.cpu_seconds:.0f} CPU seconds", flush=True)
    return patch


def mix(judge, layers, path):
    sounds = [judge.load(layer, RATE)[0] for layer in layers]
    length = max(map(len, sounds))
    soundfile.write(path, sum(np.pad(x, (0, length - len(x))) for x in sounds), RATE, "FLOAT")
    return path


def main():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", nargs="?", default="shipped",
                        choices=["shipped", "train", "layers"])
    parser.add_argument("flags", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    judge = load_judge()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if options.part == "shipped":
            measure(judge, ROOT / "patches/neural/gravel-step.yaml", STEP, folder)
            print_measures(judge, "real steps", sorted(set(STEP.parent.iterdir()) - {STEP}), STEP)
        elif options.part == "train":
            measure(judge, train([STEP], folder, options.flags), STEP, folder)
        else:
            source = mix(judge, LAYERS, folder / "mix.wav")
            measure(judge, train(LAYERS, folder, options.flags), source, folder)


if __name__ == "__main__":
    main()
