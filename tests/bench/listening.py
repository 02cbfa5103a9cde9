"""What the benchmarks of sound quality share: the recordings, the judge and renders."""

import importlib
import sys

import numpy as np

from harness import RECORDINGS, THRUM, cost

SPEED_SECONDS = 60


def load_judge():
    """judge.py and its classifier are not part of Thrum; they lie beside the recordings."""
    folder = RECORDINGS.parent / "tools"
    if not (folder / "judge.py").is_file():
        raise SystemExit(f"there is no judge.py in {folder}: set THRUM_RECORDINGS")
    sys.dont_write_bytecode = True
    sys.path.append(str(folder))
    return importlib.import_module("judge")


def texture_recording(name):
    for path in (RECORDINGS / "textures").glob(f"{name}.*"):
        return path
    raise SystemExit(f"{RECORDINGS / 'textures'} has no {name}")


def render(patch, out, seconds, seed=0):
    """Returns the CPU seconds that it took."""
    return cost([THRUM, "render", patch, "-o", out, "--duration", str(seconds),
                 "--seed", str(seed), "--format", "float32"]).cpu_seconds


def speed(patch, out, seconds=SPEED_SECONDS):
    """Seconds of sound for each CPU second, with loading and writing, at the best of three."""
    return seconds / min(render(patch, out, seconds) for _ in range(3))


def cosine(embeddings, others):
    a, b = embeddings.mean(axis=0), others.mean(axis=0)
    return float(a @ b / np.linalg.norm(a) / np.linalg.norm(b))
