"""Fingerprints of stored patches, and the list of public names.

Run as a program, it records what is new in the newest folder. It never changes what is recorded.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile

sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))
from project import ROOT, THRUM  # noqa: E402

HERE = Path(__file__).resolve().parent
VERSIONS = sorted(HERE.glob("v[0-9]*"), key=lambda folder: int(folder.name[1:]))
SLICES = 4
EDGES_HZ = [0, 300, 3000, 24001]


def thrum(*arguments, cwd=None):
    result = subprocess.run([THRUM, *map(str, arguments)], capture_output=True, text=True, cwd=cwd)
    if result.returncode != 0:
        raise AssertionError(result.stderr)
    return result.stdout


def fingerprint(samples, rate):
    """Amplitudes over the channel's RMS, so that rounding moves them all by about as little.

    They are the level of three bands in each quarter, and the signed share of a square wave in each
    quarter, which follows the waveform itself. The first number is the RMS.
    """
    rms = np.sqrt(np.mean(samples**2))
    numbers = [rms]
    for part in np.array_split(samples / max(rms, 1e-9), SLICES):
        power = np.abs(np.fft.rfft(part)) ** 2 / len(part) ** 2
        band = np.digitize(np.fft.rfftfreq(len(part), 1 / rate), EDGES_HZ) - 1
        numbers += list(np.sqrt(np.bincount(band, power)))
        sweep = np.where(np.arange(len(part)) ** 2 // (2 * len(part)) % 2, 1, -1)
        numbers.append(part @ sweep / np.sqrt(len(part)))
    return [float(f"{numbers[0]:.5g}"), *(round(float(x), 3) for x in numbers[1:])]


def fingerprints_of(patch):
    """One for each output."""
    with tempfile.TemporaryDirectory() as folder:
        thrum("render", patch, "--duration", "0.5", "--seed", "3", "-o", f"{folder}/a.wav")
        samples, rate = soundfile.read(f"{folder}/a.wav", always_2d=True)
    return [fingerprint(channel, rate) for channel in samples.T]


def patches_in(version):
    return {str(patch.relative_to(version)): patch for patch in sorted(version.glob("*/*.yaml"))}


def recorded(version):
    """The fingerprints of each patch."""
    found = {}
    for line in (version / "fingerprints.txt").read_text().splitlines():
        name, *numbers = line.split()
        found.setdefault(name, []).append([float(x) for x in numbers])
    return found


def names_of_params(owner, params):
    for param in params:
        name = f"{owner} {param['name']}"
        yield f"{name}: {param['kind']}, unit {param['unit'] or 'none'}, {param['default']}"
        yield from (f"{name} option {option}" for option in param["options"])
        for place, column in enumerate(param["columns"]):
            yield from names_of_params(f"{name} column {place}", [column])


def public_names():
    """A line for each thing that a stored patch, a script or a C program may rely on."""
    for node in json.loads(thrum("nodes", "--json")):
        yield from names_of_params(f"node {node['name']}", node["params"])
        yield from (f"node {node['name']} output {port['name']}" for port in node["outputs"])
    for command in json.loads(thrum("--commands")):
        for option in command["options"]:
            if option["name"].startswith("-"):
                yield f"thrum {command['name']} {option['name']}"
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "runtime/hosts/c/thrum.h").read_text(), flags=re.S)
    for found in re.findall(r"^THRUM_API ([^;]+);|(THRUM_\w+ = \d+)", header, re.M):
        yield "C " + " ".join("".join(found).split())
    for body, name in re.findall(r"typedef struct \w+ \{(.*?)\} (\w+);", header, re.S):
        for place, member in enumerate(body.split(";")[:-1]):
            yield f"C {name} member {place} {' '.join(member.split())}"


def main():
    version = VERSIONS[-1]
    known = recorded(version)
    with open(version / "fingerprints.txt", "a") as file:
        for name, patch in patches_in(version).items():
            for numbers in [] if name in known else fingerprints_of(patch):
                print(name, *(f"{x:g}" for x in numbers), file=file)
    listed = set((HERE / "names.txt").read_text().splitlines())
    with open(HERE / "names.txt", "a") as file:
        file.writelines(f"{line}\n" for line in public_names() if line not in listed)


if __name__ == "__main__":
    main()
