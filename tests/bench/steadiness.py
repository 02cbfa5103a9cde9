"""Whether speed holds at other sizes, in tails and over jobs: scripts/bench steadiness"""

import tempfile
from pathlib import Path

import workloads
from harness import THRUM, cost, least_cpu_seconds

SECONDS = 120
# What is struck, with a ring of about as many seconds as `ring` says.
RINGERS = {
    "resonator_bank": "modes: ["
    + ", ".join(f"[{200 + 37 * i}, RING, 0.01]" for i in range(256))
    + "]",
    "comb": "freq: 200, decay: RING",
    "reverb": "decay: RING, mix: 1",
}


def seconds_to_render(text, folder, *flags):
    """CPU time, less start-up."""
    (folder / "p.yaml").write_text(text)
    command = [THRUM, "render", "p.yaml", *flags, "--duration"]
    start = least_cpu_seconds([*command, "0.01"], folder)
    return least_cpu_seconds([*command, str(SECONDS)], folder) - start


def sizes(folder):
    for work, rows, counts in (
        ("modes", workloads.MODES, (37, 100, 512, 2000)),
        ("winds", workloads.WINDS, (5, 23, 64, 200)),
    ):
        figures = []
        for count in counts:
            text = workloads.thrum_patch(work, (rows * count)[:count])
            nanoseconds = 1e9 * seconds_to_render(text, folder) / (SECONDS * 48000 * count)
            figures.append(f"{nanoseconds:.2f} ({count})")
        print(f"{work}, ns for each sample of each:", ", ".join(figures), flush=True)


def tails(folder):
    """A quiet tone keeps the patch awake while the tail sinks through the denormal numbers."""
    for name, settings in RINGERS.items():
        text = (
            "thrum: 1\ninputs: {drive: {default: 0}}\nnodes:\n  air: {type: noise}\n"
            "  puff: {type: envelope, decay: 10 ms}\n  tone: {type: oscillator}\n"
            f"  it: {{type: {name}, in: air * (puff + drive), {settings.replace('RING', '8')}}}\n"
            "outputs: {out: 0.01 * it.out + 0.01 * tone}\n"
        )
        loud = seconds_to_render(text, folder, "--set", "drive=1")
        print(f"{name}: a tail costs {seconds_to_render(text, folder) / loud:.2f} of a loud sound")


def jobs(folder):
    def wall_seconds(count):
        command = [THRUM, "render", "impacts/metal", "--count", "400", "--jobs", str(count)]
        return cost([*command, "-o", tempfile.mkdtemp(dir=folder)]).wall_seconds

    times = [(wall_seconds(1), wall_seconds(2)) for _ in range(3)]
    one, two = map(min, zip(*times))
    print(f"400 takes: {one:.2f} s with one job, {two:.2f} s with two, {one / two:.2f} times")


def main():
    with tempfile.TemporaryDirectory() as folder:
        for part in (sizes, tails, jobs):
            part(Path(folder))


if __name__ == "__main__":
    main()
