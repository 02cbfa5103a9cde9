"""How well `thrum match` finds sounds: scripts/bench match [--seed N] [--count N] [--recordings]

It renders library patches at random settings, with seeds that the search does not know, and matches
each against the whole library and against its own patch. The gain is judged by a measure of its
own, not the search's. With --recordings it matches the real sound effects instead.
"""

import argparse
import json
import random
import statistics
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np
import soundfile
import yaml
from harness import RECORDINGS, ROOT, THRUM, cost
from scipy.signal import stft

SECONDS = 5
SEEDS = 3


def render(patch, out, seed, settings=None):
    flags = [f"--set={name}={value}" for name, value in (settings or {}).items()]
    cost([THRUM, "render", patch, "-o", out, f"--seed={seed}", f"--duration={SECONDS}", *flags])
    return out


def features(path, is_one_shot):
    """Levels in dB of 32 bands: over time for a one-shot, and otherwise their quantiles."""
    samples, rate = soundfile.read(path, always_2d=True)
    hertz, _, spectrum = stft(samples.mean(axis=1), rate, nperseg=2048, noverlap=1536)
    edges = np.searchsorted(hertz, 229 * (np.geomspace(1.2, 50, 33) - 1))
    bands = np.add.reduceat(np.abs(spectrum) ** 2, edges)[:-1]
    if is_one_shot:
        starts = np.unique(np.geomspace(1, bands.shape[1], 14).astype(int)) - 1
        cells = np.add.reduceat(bands, starts, axis=1)
    else:
        cells = np.column_stack([bands.mean(axis=1), *np.quantile(bands, [0.2, 0.5, 0.9], axis=1)])
    return 10 * np.log10(cells / cells.sum() + 1e-6)


def random_setting(inputs, draw):
    setting = {}
    for name, spec in inputs.items():
        kind = spec.get("type", "number")
        if kind == "choice":
            setting[name] = draw.choice(spec["options"])
        elif kind == "number" and name != "variation":
            setting[name] = draw.uniform(*(number(spec[end]) for end in ("min", "max")))
    return setting


def number(value):
    digits, _, unit = str(value).partition(" ")
    if unit in ("dB", "st"):
        return 10 ** (float(digits) / 20) if unit == "dB" else 2 ** (float(digits) / 12)
    return float(digits) * {"ms": 1e-3, "kHz": 1e3, "%": 0.01}.get(unit, 1)


def match(target, folder, *flags):
    """The candidates, the closest first, and the cost."""
    with tempfile.TemporaryDirectory() as kept:
        out = folder / "matched.yaml"
        spent = cost([THRUM, "match", target, "-o", out, f"--candidates={kept}", *flags])
        return json.loads((Path(kept) / "candidates.json").read_text()), spent


def library_targets(folder, count, seed):
    library = ROOT / "patches"
    names = [
        str(path.relative_to(library).with_suffix(""))
        for path in sorted(library.glob("*/*.yaml"))
        if path.parent.name not in ("parts", "neural", "variations")
    ]
    draw = random.Random(seed)
    right, gaps, costs = 0, [], defaultdict(list)
    for name in draw.sample(names, count):
        inputs = yaml.safe_load((library / f"{name}.yaml").read_text())["inputs"]
        is_one_shot = any(spec.get("type") == "trigger" for spec in inputs.values())
        setting = random_setting(inputs, draw)
        target = render(name, folder / "target.wav", draw.randrange(1000, 10**6), setting)
        wanted = features(target, is_one_shot)

        def distance(patch, settings=None):
            takes = (render(patch, folder / "a.wav", seed, settings) for seed in range(SEEDS))
            return statistics.mean(np.abs(features(x, is_one_shot) - wanted).mean() for x in takes)

        found, spent = match(target, folder)
        costs["the library"].append(spent)
        right += found[0]["method"] == name
        costs["one patch"].append(match(target, folder, f"--patch={name}")[1])
        chance = distance(name, setting)
        before, after = distance(name) - chance, distance(folder / "matched.yaml") - chance
        gaps.append((before, after))
        print(
            f"{name:22} {found[0]['method']:22} likeness {found[0]['likeness']:3.0f}"
            f"  above chance ({chance:.2f} dB): {before:5.2f} -> {after:5.2f} dB"
            f"  CPU {spent.cpu_seconds:.0f} s, {costs['one patch'][-1].cpu_seconds:.1f} s",
            flush=True,
        )
    before, after = np.sum(gaps, axis=0)
    print(f"{right} of {count} named; {100 * (1 - after / before):.0f} % of the distance removed")
    for name, spent in costs.items():
        print(
            f"{name}: at most {max(x.wall_seconds for x in spent):.1f} s,"
            f" and {max(x.cpu_seconds for x in spent):.1f} CPU s"
        )


def recordings(folder, effort):
    for path in sorted((RECORDINGS / "effects").glob("*/*.*")):
        best = match(path, folder, f"--effort={effort}")[0][0]
        print(f"{path.stem:16} {best['likeness']:3.0f}  {best['method']}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--recordings", action="store_true")
    parser.add_argument("--effort", default="1", help="of the search, with --recordings")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if args.recordings:
            recordings(Path(folder), args.effort)
        else:
            library_targets(Path(folder), args.count, args.seed)


if __name__ == "__main__":
    main()
