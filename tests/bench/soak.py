"""Live play under constant edits and triggers: scripts/bench soak [MINUTES] [PROGRAM]

`thrum play --watch` plays into a dummy JACK server of its own. The patch is saved anew four times
a second, now and then with a mistake, and 40 triggers and values a second arrive on its input.
PROGRAM may be a `thrum` built with -DTHRUM_SANITIZE=thread, whose reports fail the run.
"""

import os
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import ROOT, THRUM

PARTS = [
    "type: patch, file: {library}/impacts/glass.yaml, hit: hit, size: size",
    "type: patch, file: {library}/parts/coin.yaml, drop: hit, voices: {count}",
    "type: patch, file: {library}/variations/knock-voice.yaml, hit: hit, voices: {count}",
    "type: patch, file: {library}/neural/footsteps.yaml, hit: hit",
    "type: filter, in: air * puff, freq: {count}00 * size",
    "type: delay, in: air * puff, time: {count}0 ms",
]
EVENTS_PER_EDIT = 10
EVENT_SECONDS = 0.025
MOST_GROWTH = 1.1


def patch(draw):
    chosen = sorted(draw.sample(range(len(PARTS)), 3))
    nodes = "".join(
        f"  p{i}: {{{PARTS[i].format(library=ROOT / 'patches', count=draw.randint(2, 6))}}}\n"
        for i in chosen
    )
    return (
        "thrum: 1\ninputs: {hit: {type: trigger}, size: {default: 1, min: 0.5, max: 2}}\nnodes:\n"
        f"  air: {{type: noise}}\n  puff: {{type: envelope, trigger: hit}}\n{nodes}"
        f"outputs: {{out: 0.02 * ({' + '.join(f'p{i}' for i in chosen)})}}\n"
    )


def resident_megabytes(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.search(r"VmRSS:\s+(\d+)", status)[1]) / 1000


def torment(player, file, draw, seconds):
    """Returns the most memory that the player held."""
    most = 0
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        file.write_text(patch(draw) + ("mistake: 1\n" if draw.random() < 0.1 else ""))
        for _ in range(EVENTS_PER_EDIT):
            player.stdin.write(draw.choice(["hit\n", f"size={draw.uniform(0.5, 2):.3f}\n"]))
            player.stdin.flush()
            time.sleep(EVENT_SECONDS)
        most = max(most, resident_megabytes(player))
    return most


def play(program, minutes, folder, environment):
    draw = random.Random(1)
    file = folder / "live.yaml"
    file.write_text(patch(draw))
    command = [program, "play", file, "--watch"]
    with open(folder / "log", "w") as log, subprocess.Popen(
        command, stdin=subprocess.PIPE, stderr=log, env=environment, text=True
    ) as player:
        try:
            while player.poll() is None and "playing" not in (folder / "log").read_text():
                time.sleep(0.1)
            peaks = [torment(player, file, draw, 60) for _ in range(minutes)]
        except BrokenPipeError:
            raise SystemExit((folder / "log").read_text()[-3000:]) from None
        finally:
            player.terminate()
    return peaks, player.returncode, (folder / "log").read_text()


def main():
    minutes = int(sys.argv[1]) if sys.argv[1:] else 10
    program = sys.argv[2] if sys.argv[2:] else THRUM
    name = f"thrum-soak-{os.getpid()}"
    with tempfile.TemporaryDirectory() as where:
        folder = Path(where)
        (folder / "alsa.conf").touch()
        environment = os.environ | {
            "JACK_DEFAULT_SERVER": name,
            "JACK_NO_START_SERVER": "1",
            "JACK_NO_AUDIO_RESERVATION": "1",
            "PULSE_SERVER": f"unix:{folder}/none",
            "ALSA_CONFIG_PATH": str(folder / "alsa.conf"),
        }
        quiet = {"env": environment, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        server = ["jackd", "-n", name, "-r", "-S", "-t", "4000", "-d", "dummy", "-p", "512"]
        with subprocess.Popen(server, **quiet) as jack:
            try:
                subprocess.run(["jack_wait", "-w", "-t", "30"], check=True, **quiet)
                peaks, status, log = play(program, minutes, folder, environment)
            finally:
                jack.terminate()
    print(f"{log.count('reloaded')} edits played, {log.count('mistake')} refused")
    print("Most resident memory in each minute, MB:", *(f"{peak:.0f}" for peak in peaks))
    if "ThreadSanitizer" in log:
        raise SystemExit(log[log.index("ThreadSanitizer") :][:8000])
    if status != 0:
        raise SystemExit(f"thrum play ended with status {status}:\n{log[-3000:]}")
    if peaks[-1] > MOST_GROWTH * max(peaks[: (len(peaks) + 1) // 2]):
        raise SystemExit("memory has grown")


if __name__ == "__main__":
    main()
