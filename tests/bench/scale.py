"""Start-up, memory, and how both grow with ten times the job: scripts/bench scale [WORD...]

With words, it runs only the jobs whose names hold one; "start" and "refusals" name the other parts.
"""

import os
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from harness import ROOT, THRUM, cost, least_cpu_seconds, peak_megabytes

RATE = 48000


def render(nodes, output, seconds, *flags, head=""):
    lines = "".join(f"  {node}\n" for node in nodes)
    Path("job.yaml").write_text(f"thrum: 1\n{head}nodes:\n{lines}outputs:\n  out: {output}\n")
    return ["render", "job.yaml", "--duration", str(seconds), *flags]


def chain(count):
    filters = [f"n{i}: {{type: filter, in: n{i - 1}, freq: {500 + i}}}" for i in range(1, count)]
    return render(["n0: {type: noise}", *filters], f"n{count - 1}", 0.05)


def fan(count):
    nodes = [f"n{i}: {{type: oscillator, freq: {100 + i}}}" for i in range(count)]
    return render(nodes, " + ".join(f"n{i} * 1e-5" for i in range(count)), 0.05)


def modes(count):
    rows = ", ".join(f"[{100 + 15000 * i / count:.2f}, 1, 1e-5]" for i in range(count))
    bank = f"b: {{type: resonator_bank, in: n, modes: [{rows}]}}"
    return render(["n: {type: noise}", bank], "b", 2)


def events(count):
    """In no order, and a thousand to the second."""
    times = np.random.default_rng(0).uniform(0, count / 1000, count)
    Path("job.csv").write_text("".join(f"{time:.5f},hit,0.1\n" for time in times))
    nodes = ["n: {type: noise}", "e: {type: envelope, trigger: hit, decay: 5 ms}"]
    head = "inputs: {hit: {type: trigger}}\n"
    return render(nodes, "n * e", count / 1000, "--score", "job.csv", head=head)


def batch(count):
    return render(["n: {type: noise}"], "n", 0.2, "--count", str(count), "-o", f"takes{count}")


def recording(seconds, hits_per_second):
    """Noisy hits that ring, over a quiet hiss."""
    random = np.random.default_rng(0)
    time = np.arange(seconds * RATE) / RATE
    since = time % (1 / hits_per_second)
    ring = sum(np.sin(2 * np.pi * hz * since) for hz in (430, 1170, 2900))
    noise = random.standard_normal(len(time))
    fall = np.exp(-12 * hits_per_second * since)
    sound = 0.1 * (ring + noise * fall) * fall + 1e-4 * noise
    soundfile.write("recording.wav", sound, RATE, "PCM_24")
    return "recording.wav"


def player(seconds):
    node = f"p: {{type: sample_player, file: {recording(seconds, 2)}}}"
    return render([node], "p", seconds, "--rate", "44100")


def convolver(seconds):
    node = f"c: {{type: convolver, in: n, file: {recording(seconds, 1 / seconds)}}}"
    return render(["n: {type: noise}", node], "c", 5)


def method(words, hits_per_second):
    def command(seconds):
        sound = recording(seconds, hits_per_second or 1 / seconds)
        return [*words.split(), sound, "-o", "made.yaml"]

    return command


# Each has a name, its usual size, and what makes its command for a size.
JOBS = [
    ("nodes in series", 2000, chain),
    ("nodes side by side", 2000, fan),
    ("modes", 2000, modes),
    ("score events", 20_000, events),
    ("takes in a batch", 200, batch),
    ("seconds in sample_player", 30, player),
    ("seconds in convolver", 3, convolver),
    ("seconds in fit modal", 2, method("fit modal --modes 20", 0)),
    ("seconds in fit velvet", 5, method("fit velvet", 2)),
    ("seconds in fit dictionary", 5, method("fit dictionary", 2)),
    ("seconds in fit concatenative", 10, method("fit concatenative", 7)),
    ("seconds in fit sms", 10, method("fit sms", 7)),
    ("seconds in fit texture", 10, method("fit texture --duration 2 --iterations 2", 7)),
    ("seconds in fit atoms", 10, method("fit atoms --rounds 1", 7)),
    ("seconds in train noiseband", 10, method("train noiseband --steps 1 --threads 1", 7)),
]


def measure(command):
    """CPU seconds and megabytes, through time(1) for the reason that peak_megabytes() gives."""
    seconds = cost(["/usr/bin/time", "-f%M", "-o", "peak", THRUM, *command]).cpu_seconds
    return seconds, int(Path("peak").read_text()) / 1000


def show_growth(jobs):
    start_up = least_cpu_seconds([THRUM, "--version"])
    print("| Job | CPU seconds | Ratio | MB | Ratio |\n|---|---|---|---|---|")
    for name, size, command in jobs:
        if "train" in name and not THRUM.with_name("thrum-train").exists():
            continue
        (time, memory), (more_time, more_memory) = (measure(command(n)) for n in (size, 10 * size))
        print(
            f"| {size:,} {name} | {time:.2f}, {more_time:.2f} | "
            f"{(more_time - start_up) / (time - start_up):.1f} | "
            f"{memory:.0f}, {more_memory:.0f} | {more_memory / memory:.1f} |",
            flush=True,
        )


def show_start():
    small = [THRUM, "render", ROOT / "patches/impacts/glass.yaml"]
    wall = statistics.median(cost(small).wall_seconds for _ in range(21))
    print(f"glass.yaml, from start to exit: {1000 * wall:.0f} ms")
    hour = [THRUM, "render", ROOT / "patches/thesis/wind.yaml", "--duration", "3600"]
    for flags in ([], ["--normalize=-1dB", "--plot", "hour.png", "--stats"]):
        megabytes = peak_megabytes(hour + flags)
        print(f"an hour of wind.yaml {' '.join(flags)}: {megabytes:.0f} MB at most")


def show_refusals():
    os.environ["THRUM_REFUSALS"] = str(Path("refusals").resolve())
    cost([sys.executable, "-B", ROOT / "tests/runtime/hosts/test_limits.py"])
    rows = [line.split(" ", 3) for line in Path("refusals").read_text().splitlines()]
    seconds, slowest = max((float(user) + float(system), cause) for user, system, _, cause in rows)
    kilobytes, largest = max((int(peak), cause) for _, _, peak, cause in rows)
    print(f"of {len(rows)} refusals, the slowest takes {seconds:.2f} s ({slowest})")
    print(f"and the largest {kilobytes / 1000:.0f} MB ({largest})")


def main():
    def wanted(name):
        return any(word in name for word in sys.argv[1:] or [""])

    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if wanted("start"):
            show_start()
        if wanted("refusals"):
            show_refusals()
        show_growth(job for job in JOBS if wanted(job[0]))


if __name__ == "__main__":
    main()
