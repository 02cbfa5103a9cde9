#!/usr/bin/python3
"""Holds `thrum compare` against SciPy, and shows what its built-in embedding tells apart.

Each set of takes is dealt into two halves, and each texture cut in two. A set counts for a measure
if its first half is nearer to its own second half than to that of every other set in its group.
"""
import argparse
import json
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from scipy.linalg import sqrtm
from scipy.spatial.distance import cdist
from scipy.special import softmax
from scipy.stats import entropy

from harness import ROOT, THRUM

MEASURES = ("frechet_distance", "kid", "mmd", "texture_distance", "level_difference_db", "mrstft")
GROUPS = ("footsteps", "takes", "textures")


def compare(*words: object) -> dict:
    done = subprocess.run([THRUM, "compare", "--json", *map(str, words)], capture_output=True)
    if done.returncode != 0:
        raise SystemExit(done.stderr.decode())
    return json.loads(done.stdout)


def by_scipy(a: np.ndarray, b: np.ndarray, p: np.ndarray) -> dict[str, float]:
    def kernel(x: np.ndarray, y: np.ndarray) -> float:
        values = (x @ y.T / x.shape[1] + 1) ** 3
        return values[~np.eye(len(x), dtype=bool)].mean() if x is y else values.mean()

    def distance(x: np.ndarray, y: np.ndarray) -> float:
        return cdist(x, y, "cityblock").mean()

    of_a, of_b = np.cov(a.T), np.cov(b.T)
    return {
        "frechet_distance": np.sum((a.mean(axis=0) - b.mean(axis=0)) ** 2)
        + np.trace(of_a + of_b - 2 * sqrtm(of_a @ of_b).real),
        "kid": kernel(a, a) + kernel(b, b) - 2 * kernel(a, b),
        "mmd": 2 * distance(a, b) - distance(a, a) - distance(b, b),
        "inception_score_a": np.exp(np.mean([entropy(row, p.mean(axis=0)) for row in p])),
    }


def check_against_scipy(folder: Path) -> None:
    random = np.random.default_rng(0)
    print("vectors  dimensions  type  worst relative error")
    for rows, columns, dtype in ((1000, 128, "<f4"), (20, 128, ">f8"), (300, 16, "<f2")):
        a = random.normal(size=(rows, columns)) @ random.normal(size=(columns, columns)) / 8
        b = np.asfortranarray(random.gamma(2, size=(rows + 7, columns)))
        tables = [x.astype(dtype) for x in (a, b, softmax(3 * a[:, :5], axis=1))]
        paths = [folder / f"{name}.npy" for name in "abp"]
        for path, table in zip(paths, tables):
            np.save(path, table)
        a, b, p = (table.astype(float) for table in tables)
        made = compare(paths[0], paths[1], "--probabilities-a", paths[2])
        wanted = by_scipy(a, b, p / p.sum(axis=1, keepdims=True))
        error = max(abs(made[key] / value - 1) for key, value in wanted.items())
        print(f"{rows:7}{columns:12}{dtype:>6}{error:22.1e}")


def halve(source: Path, folder: Path) -> list[Path]:
    halves = [folder / source.stem / name for name in "ab"]
    for i, half in enumerate(halves):
        half.mkdir(parents=True)
        if source.is_dir():
            for take in sorted(source.iterdir())[i::2]:
                (half / take.name).symlink_to(take.resolve())
        else:
            samples, rate = soundfile.read(source)
            soundfile.write(half / "half.wav", np.array_split(samples, 2)[i], rate, "FLOAT")
    return halves


def rank_halves(group: Path, folder: Path) -> None:
    # That folder holds recordings of different things, and a texture's half must give two vectors.
    sets = [halve(source, folder) for source in sorted(group.iterdir())
            if source.name != "continuous"
            and (source.is_dir() or soundfile.info(source).duration > 3)]
    results = [[compare(a, b) for _, b in sets] for a, _ in sets]
    cells = []
    for key in MEASURES:
        table = np.array([[result.get(key, np.inf) for result in row] for row in results])
        cells.append(f"{np.sum(table.argmin(axis=1) == np.arange(len(sets))):{len(key) + 2}}")
    print(f"{group.name:10}{len(sets):5}" + "".join(cells), flush=True)


def main() -> None:
    recordings = Path(os.environ.get("THRUM_RECORDINGS", ROOT.parent / "shared/recordings"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--groups", nargs="*", choices=GROUPS, default=GROUPS)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        check_against_scipy(Path(scratch))
        print(f"\n{'sets':>15}  " + "  ".join(MEASURES))
        for group in options.groups:
            rank_halves(recordings / group, Path(scratch) / group)


if __name__ == "__main__":
    main()
