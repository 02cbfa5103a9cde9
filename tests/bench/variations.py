#!/usr/bin/python3
"""Measures the figures of the variation methods through the `thrum` command.

RECORDINGS is the folder that holds takes/, footsteps/ and SOURCES.tsv. The parts are spread,
split, dictionary and speed; with none named, all run. Needs python3-numpy and python3-soundfile.
"""
import argparse
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from harness import THRUM, cost, least_cpu_seconds

# Each set of takes, and the row of the paper's table 1 that comes closest to it.
SETS = {"clap": "snare", "hihat-graded": "hihat", "kick": "tomtom", "knock-a": "knock",
        "knock-b": "knock", "snare": "snare", "tom": "tomtom"}
RENDERS = 60
EVENT_FRAMES = 2048
VOICES = 256
SECONDS = 20


def command(*words):
    return [str(word) for word in (THRUM, *words)]


def thrum(*words):
    done = subprocess.run(command(*words), capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return done.stdout


def files_in(folder):
    return sorted(folder.iterdir())


def mono(path):
    return soundfile.read(path, always_2d=True)[0].mean(axis=1)


def spread(paths, rate):
    """For each Bark band, the RMS difference in dB between all pairs of takes."""
    levels = []
    for path in paths:
        x = mono(path)
        size = max(len(x), rate // 2)
        hertz = np.fft.rfftfreq(size, 1 / rate)
        bark = 13 * np.arctan(0.00076 * hertz) + 3.5 * np.arctan((hertz / 7500) ** 2)
        bands = np.bincount(bark.astype(int), np.abs(np.fft.rfft(x, size)) ** 2)[:24]
        levels.append(10 * np.log10(bands / bands.sum() + 1e-12))
    return np.sqrt(2) * np.std(levels, axis=0, ddof=1)


def show_row(name, values):
    print(f"{name:14}" + "".join(f"{value:14.2f}" for value in values), flush=True)


def measure_spread(recordings, work):
    print(f"Error in dB of the spread of {RENDERS} renders against the takes', mean over bands")
    columns = ("takes' spread", "velvet", "table 1", "equaliser", "patterns", "distribution",
               "velvet cpu s")
    print(" " * 14 + "".join(f"{name:>14}" for name in columns))
    patch = work / "fit.yaml"
    rows = []
    for name, preset in SETS.items():
        takes = recordings / "takes" / name
        rate = soundfile.info(files_in(takes)[0]).samplerate
        real = spread(files_in(takes), rate)

        def fit(*flags):
            return cost(command("fit", *flags, takes, "-o", patch)).cpu_seconds

        def error(*flags):
            thrum("render", patch, "--count", RENDERS, "--rate", rate, "-o", work / "out", *flags)
            return np.abs(spread(files_in(work / "out"), rate) - real).mean()

        seconds = fit("velvet")
        row = [real.mean(), error()]
        for flags in (["velvet", "--preset", preset], ["velvet", "--method", "eq"], ["dictionary"]):
            fit(*flags)
            row.append(error())
        rows.append([*row, error("--set", "mode=distribution"), seconds])
        show_row(name, rows[-1])
    show_row("mean", np.mean(rows, axis=0))


def measure_split(recordings, work):
    listed = (recordings / "SOURCES.tsv").read_text()
    for path in files_in(recordings / "takes/continuous"):
        line = re.search(f"continuous/{re.escape(path.name)}.*starting near (.*?) s ", listed)
        expected = np.array(line[1].split(","), float)
        found = np.array([float(row.split("\t")[0])
                          for row in thrum("split", path, "-o", work / "events").splitlines()])
        worst = np.abs(found[:, None] - expected).min(axis=0).max()
        print(f"split {path.name}: {len(found)} events for {len(expected)} listed; "
              f"the furthest listed hit is {1000 * worst:.0f} ms from an onset")


def best_snr(made, take):
    """Against the stretch of the take that it matches best."""
    padded = np.pad(take[:20000], len(made))
    energy = np.convolve(padded**2, np.ones(len(made)), "valid")
    errors = energy - 2 * np.correlate(padded, made) + made @ made
    target = padded[errors.argmin():][: len(made)]
    return 10 * np.log10((target @ target) / np.sum((target - made) ** 2))


def rendered_snrs(folders, work):
    """Plays each stored pattern of fit.safetensors."""
    snrs = []
    for folder in folders:
        takes = files_in(folder)
        rate = soundfile.info(takes[0]).samplerate
        (work / "each.yaml").write_text(
            "thrum: 1\ninputs: {hit: {type: trigger}, take: {}}\noutputs: {out: it}\nnodes:\n"
            "  it: {type: dictionary_player, file: fit.safetensors, trigger: hit, pattern: take, "
            f"variation: 0, sources: [{folder.name}]}}\n")
        (work / "score.csv").write_text(
            "".join(f"{i},take,{i + 1}\n{i},hit,1\n" for i in range(len(takes))))
        thrum("render", work / "each.yaml", "--score", work / "score.csv", "--rate", rate,
              "--duration", len(takes), "-o", work / "each.wav")
        out = mono(work / "each.wav")
        snrs += [best_snr(out[i * rate:][:EVENT_FRAMES], mono(take))
                 for i, take in enumerate(takes)]
    return snrs


def measure_dictionary(recordings, work):
    folders = [recordings / "takes" / name for name in SETS]
    takes = [path for folder in folders for path in files_in(folder)]
    atoms = round(0.6 * len(takes))
    for sparsity in (7, 14, 21):
        thrum("fit", "dictionary", *folders, "-o", work / "fit.yaml", "--atoms", atoms,
              "--sparsity", sparsity, "--length", EVENT_FRAMES)
        snrs = rendered_snrs(folders, work)
        print(f"{len(takes)} events, {atoms} atoms, sparsity {sparsity}: rendered SNR "
              f"median {np.median(snrs):.2f} dB, lowest {min(snrs):.2f} dB")

    for path in files_in(recordings / "takes/continuous"):
        thrum("split", path, "-o", work / "cut" / path.stem)
    more = sorted((work / "cut").glob("*/*")) + sorted(recordings.glob("footsteps/*/*"))
    for path in (takes + more)[:180]:
        (work / "many" / path.parent.name).mkdir(parents=True, exist_ok=True)
        shutil.copy(path, work / "many" / path.parent.name)
    for label, flags in ((f"{EVENT_FRAMES} samples", ["--length", EVENT_FRAMES]), ("whole", [])):
        spent = cost(command("fit", "dictionary", work / "many", "-o", work / "fit.yaml", "--atoms",
                             108, "--sparsity", 21, "--split", "never", *flags))
        megabytes = (work / "fit.safetensors").stat().st_size / 1e6
        print(f"{len(list((work / 'many').glob('*/*')))} events ({label}), 108 atoms: "
              f"{spent.cpu_seconds:.1f} CPU s, {megabytes:.1f} MB")


def core_share(work, text, *flags):
    (work / "load.yaml").write_text("thrum: 1\n" + text)
    words = command("render", work / "load.yaml", "--duration", SECONDS, "-o", work / "load.wav",
                    *flags)
    return least_cpu_seconds(words) / SECONDS


def filter_cost(work, kind, in_series):
    """The CPU share of VOICES filters on noise, each drawn anew four times a second."""
    lines = ["nodes:", "  air: {type: noise}", "  tick: {type: clock, rate: 4}"]
    names = [f"f{i}" for i in range(VOICES)]
    for before, name in zip(["air", *names], names):
        lines.append(f"  {name}: {{type: {kind}, in: {before if in_series else 'air'}, "
                     "trigger: tick}")
    ends = names[-1] if in_series else " + ".join(names)
    return core_share(work, "\n".join([*lines, f"outputs: {{out: {ends}}}"]))


def measure_speed(recordings, work):
    for label, in_series in (("side by side", False), ("one at a time", True)):
        velvet, eq = (filter_cost(work, kind, in_series) for kind in ("velvet", "random_eq"))
        print(f"{VOICES} filters, {label}: velvet {100 * velvet:.1f} % of a core, "
              f"random_eq {100 * eq:.1f} %, ratio {velvet / eq:.2f}")

    for name, outputs in (("snare", "{out: it}"), ("clap", "{left: it.left, right: it.right}")):
        # Hits come so fast that even the shortest take is stolen, and every voice always sounds.
        shortest = min(soundfile.info(take).duration
                       for take in files_in(recordings / "takes" / name))
        clock = (f"nodes:\n  tick: {{type: clock, rate: {1.25 * VOICES / shortest}}}\n"
                 "  it: {type: patch, file: fit.yaml, hit: tick}\n")
        for flags, settings in ((["velvet"], ["it.voice.voices=256"]),
                                (["velvet", "--method", "eq"], ["it.voice.voices=256"]),
                                (["dictionary"], ["it.player.voices=256"]),
                                (["dictionary"], ["it.player.voices=256", "it.mode=distribution"])):
            thrum("fit", *flags, recordings / "takes" / name, "-o", work / "fit.yaml")
            sets = [word for setting in settings for word in ("--set", setting)]
            share = core_share(work, f"{clock}outputs: {outputs}", *sets)
            print(f"{VOICES} voices of {name}, {' '.join(flags + settings[1:])}: "
                  f"{100 * share:.1f} % of a core", flush=True)


PARTS = {"spread": measure_spread, "split": measure_split, "dictionary": measure_dictionary,
         "speed": measure_speed}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recordings", type=Path)
    parser.add_argument("parts", nargs="*", metavar="PART")
    options = parser.parse_args()
    for part in options.parts or PARTS:
        if part not in PARTS:
            parser.error(f"there is no part '{part}'")
        with tempfile.TemporaryDirectory() as work:
            PARTS[part](options.recordings, Path(work))


if __name__ == "__main__":
    main()
