#!/usr/bin/python3
"""How real and how new the takes of trained generators are, on the footsteps.

  split FOLDER      links three in four steps into FOLDER/training, the rest into FOLDER/held-out
  measure PATCH...  a row for each patch. With --split they learnt that split's training steps,
                    and otherwise all of them. A patch with no `class` is compared with --surface.
"""
import argparse
import json
import subprocess
import tempfile
from collections import namedtuple
from pathlib import Path

import numpy as np
import soundfile

from harness import RECORDINGS, THRUM, cost
from listening import load_judge

STEPS = RECORDINGS / "footsteps"
TAKES = 20  # of each surface
SECONDS = 0.512
FOLDS = 5
Sounds = namedtuple("Sounds", "folder surfaces levels embeddings")


def steps(held_out=None):
    """Every fourth file of a surface is held out; None gives all."""
    return [path for surface in sorted(STEPS.iterdir())
            for i, path in enumerate(sorted(surface.iterdir()))
            if held_out in (None, i % 4 == 3)]


def split(folder):
    for name, held_out in (("training", False), ("held-out", True)):
        for path in steps(held_out):
            link = folder / name / path.relative_to(STEPS)
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(path)


def as_a_take(x, rate):
    """From its onset and cut to a take's length, so that neither gives a recording away."""
    slope = np.abs(np.diff(x))
    x = x[max(0, np.argmax(slope > 0.06 * slope.max()) - rate // 250):][:round(SECONDS * rate)]
    faded = len(x) // 8
    return x * np.r_[np.ones(len(x) - faded), np.hanning(2 * faded)[faded:]]


def measured(judge, paths, rate, folder):
    levels, embeddings = [], []
    bands = 24 if rate >= 32000 else 21
    for path in paths:
        x = judge.load(path, rate)[0]
        levels.append(judge.bark_levels(x, rate)[:bands])
        cut = folder / path.parent.name / f"{path.stem}.wav"
        cut.parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(cut, as_a_take(x, rate), rate, "FLOAT")
        embedding = judge.classify(cut)[1].mean(axis=0)
        embeddings.append(embedding / np.linalg.norm(embedding))
    surfaces = np.array([path.parent.name for path in paths])
    return Sounds(folder, surfaces, np.array(levels), np.array(embeddings))


def rendered(patch, surfaces, rate, folder):
    for surface in surfaces:
        choice = ["--set", f"class={surface}"] if len(surfaces) > 1 else []
        cost([THRUM, "render", patch, *choice, "--rate", str(rate), "--seed", "1", "--count",
              str(TAKES), "--format", "float32", "--jobs", "1", "-o", folder / surface])
    return sorted(folder.glob("*/*.wav"))


def in_proportion(takes, real):
    """Two takes for each recording of a surface, or the share of each would give them away."""
    counts = zip(*np.unique(real.surfaces, return_counts=True))
    return np.concatenate([takes.embeddings[takes.surfaces == name][:2 * n] for name, n in counts])


def auc(a, b):
    """Of ridge regression with balanced classes, over five rounds of cross-validation."""
    x = np.r_[a, b] - np.r_[a, b].mean(axis=0)
    y = np.r_[np.ones(len(a)), -np.ones(len(b))]
    ridge = np.where(y > 0, len(a), len(b)) * 2 / len(y)
    kernel = x @ x.T + 1
    areas = []
    for seed in range(5):
        folds = np.random.default_rng(seed).permutation(len(y)) % FOLDS
        scores = np.zeros(len(y))
        for known in (folds != fold for fold in range(FOLDS)):
            weights = np.linalg.solve(kernel[known][:, known] + np.diag(ridge[known]), y[known])
            scores[~known] = kernel[~known][:, known] @ weights
        areas.append(np.mean(scores[y > 0][:, None] > scores[y < 0]))
    return np.mean(areas)


def nearer_share(takes, real):
    """Of the takes that are nearer to a recording than the median recording is to another."""
    within = real @ real.T - np.eye(len(real))
    return np.mean((takes @ real.T).max(axis=1) > np.median(within.max(axis=1)))


def right_share(takes, real):
    distances = ((takes.levels[:, None] - real.levels) ** 2).sum(axis=2)
    return np.mean(real.surfaces[distances.argmin(axis=1)] == takes.surfaces)


def spread_ratio(takes, real):
    def spread(sounds, surface):
        return sounds.levels[sounds.surfaces == surface].std(axis=0, ddof=1).mean()

    return np.mean([spread(takes, name) / spread(real, name) for name in set(takes.surfaces)])


def learnt_figures(folder, reference, classifier):
    found = json.loads(subprocess.run(
        [THRUM, "compare", folder, reference, "--classifier", classifier, "--json"],
        capture_output=True, check=True).stdout)
    return (f"IS {found['inception_score_a']:.2f} (real {found['inception_score_b']:.2f}), "
            f"KID {found['kid']:.3g}, Fréchet {found['frechet_distance']:.3g}")


def print_row(name, takes, real, held_out, classifier):
    made = in_proportion(takes, real)
    line = (f"{name}: right {100 * right_share(takes, real):.0f} %, "
            f"spread {spread_ratio(takes, real):.2f}, AUC {auc(made, real.embeddings):.2f}, "
            f"nearer {100 * nearer_share(made, real.embeddings):.0f} %, "
            f"{learnt_figures(takes.folder, real.folder, classifier)}")
    if held_out:
        cover = (held_out.embeddings @ made.T).max(axis=1).mean()
        area = auc(in_proportion(takes, held_out), held_out.embeddings)
        line += (f"\n  held out: AUC {area:.2f}, cover {cover:.3f}, "
                 f"{learnt_figures(takes.folder, held_out.folder, classifier)}")
    print(line, flush=True)


def measure(options, folder):
    judge, rate = load_judge(), options.rate
    real = measured(judge, steps(False if options.split else None), rate, folder / "real")
    held_out = measured(judge, steps(True), rate, folder / "held") if options.split else None
    classifier = options.classifier or folder / "classifier.safetensors"
    if not classifier.exists():
        command = [THRUM, "train", "classifier", real.folder, "-o", classifier, "--threads", "1"]
        subprocess.run(command, check=True)
    if options.surface:
        paths = sorted((STEPS / options.surface).iterdir())
        real = measured(judge, paths, rate, folder / "surface")
    for i, patch in enumerate(options.paths):
        paths = rendered(patch, sorted(set(real.surfaces)), rate, folder / f"rendered{i}")
        takes = measured(judge, paths, rate, folder / f"takes{i}")
        print_row(patch, takes, real, held_out, classifier)


def main():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("mode", choices=["split", "measure"])
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--split", action="store_true")
    parser.add_argument("--surface")
    parser.add_argument("--rate", type=int, choices=[16000, 32000], default=32000)
    parser.add_argument("--classifier", type=Path, help="trained and kept here, if it is missing")
    options = parser.parse_args()
    if options.mode == "split":
        return split(options.paths[0])
    with tempfile.TemporaryDirectory() as folder:
        measure(options, Path(folder))


if __name__ == "__main__":
    main()
