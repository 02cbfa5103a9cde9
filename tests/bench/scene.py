"""A game scene of 200 voices, and what its worst blocks cost: scripts/bench scene [SECONDS]

Each kind of one-shot is fired at random, often enough to keep all of its voices sounding. The host
sends the triggers, and moves the weather in every block.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import soundfile
from harness import ROOT, THRUM, build_host, cost

ONE_SHOTS = {
    "impacts/glass": 20,
    "impacts/metal": 20,
    "impacts/wood": 20,
    "impacts/ceramic": 12,
    "footsteps/gravel": 12,
    "footsteps/concrete": 12,
    "footsteps/grass": 12,
    "parts/blast": 12,
    "parts/laser-bolt": 16,
    "parts/swing": 12,
    "parts/coin": 20,
    "parts/drop": 16,
    "variations/knock-voice": 12,
}
BEDS = ["thesis/wind", "physical/rain", "physical/fire", "machines/engine"]
OVERBOOKING = 1.5


def seconds_of(patch, folder, library):
    cost([THRUM, "render", library / f"{patch}.yaml", "-o", folder / "one.wav"])
    return soundfile.info(folder / "one.wav").duration


def first_output(node, patch, library):
    text = (library / f"{patch}.yaml").read_text()
    return node + "." + re.search(r"^outputs:\s+(?:#.*\s+)*\{?(\w+):", text, re.MULTILINE)[1]


def trigger_rates(folder, library):
    return [OVERBOOKING * n / seconds_of(name, folder, library) for name, n in ONE_SHOTS.items()]


def scene(library):
    inputs = ["  weather: {default: 0.5, min: 0, max: 1}"]
    nodes = []
    for i, (patch, voices) in enumerate(ONE_SHOTS.items()):
        inputs.append(f"  hit{i}: {{type: trigger}}")
        file = library / f"{patch}.yaml"
        trigger = re.search(r"^ +(\w+):\s+\{?type: trigger\b", file.read_text(), re.MULTILINE)[1]
        settings = f"voices: {voices}, {trigger}: hit{i}"
        nodes.append(f"  s{i}: {{type: patch, file: '{file}', {settings}}}")
    for i, patch in enumerate(BEDS):
        nodes.append(f"  b{i}: {{type: patch, file: '{library / patch}.yaml'}}")
    shots = " + ".join(first_output(f"s{i}", patch, library) for i, patch in enumerate(ONE_SHOTS))
    beds = " + ".join(first_output(f"b{i}", patch, library) for i, patch in enumerate(BEDS))
    nodes.append(f"  room: {{type: reverb, in: 0.05 * ({shots}) + weather * ({beds})}}")
    outputs = ["outputs: {left: room.left, right: room.right}", ""]
    return "\n".join(["thrum: 1", "inputs:", *inputs, "nodes:", *nodes, *outputs])


def main():
    seconds = sys.argv[1] if sys.argv[1:] else "40"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rates = trigger_rates(folder, ROOT / "patches")
        (folder / "scene.yaml").write_text(scene(ROOT / "patches"))
        voices = sum(ONE_SHOTS.values()) + len(BEDS)
        print(f"{voices} voices, {sum(rates):.0f} triggers a second", flush=True)
        program = build_host(Path(__file__).with_suffix(".c"), folder)
        subprocess.run([program, folder / "scene.yaml", seconds, *map(str, rates)], check=True)


if __name__ == "__main__":
    main()
