"""What the tests of the hosts share: a folder with a Japanese name, patches in it, and tools."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import soundfile

sys.path.append(str(Path(__file__).resolve().parents[2] / "support"))
from project import BUILD, RECORDINGS, ROOT, THRUM  # noqa: E402, F401

RATE = 48000

# Between them: voices, modes, noise, a sample that must be resampled, an FFT and latency.
SCENE = """\
thrum: 1
name: Crate
inputs:
  hit: {type: trigger}
  size: {default: 1.25, min: 0.25, max: 4}
  tone: {type: choice, options: [lowpass, highpass]}
nodes:
  knock: {type: patch, file: ../parts/knock.yaml, voices: 2, hit: hit, size: size}
  thud: {type: sample_player, file: 音.wav, trigger: hit}
  shaped: {type: filter, in: knock + thud, mode: tone, freq: 900}
  room: {type: convolver, in: shaped, file: ../parts/room.wav, normalize: true}
  safe: {type: limiter, left: room.left, right: room.right, lookahead: 1 ms}
outputs: {left: safe.left, right: safe.right}
"""
KNOCK = """\
thrum: 1
inputs: {hit: {type: trigger}, size: {default: 1}}
nodes:
  air: {type: noise}
  puff: {type: envelope, trigger: hit, attack: 1 ms, decay: 30 ms}
  body:
    type: resonator_bank
    in: 0.05 * air * puff
    pitch: 1 / size
    modes: [{freq: 420.5, decay: 0.15, gain: 0.5}, {freq: 1370, decay: 0.1, gain: 0.25}]
outputs: {out: body}
"""
EFFECT = """\
thrum: 1
inputs: {left: {type: audio}, right: {type: audio}, drive: {default: 2, min: 0, max: 10}}
nodes: {hot: {type: waveshaper, in: left, drive: drive}}
outputs: {left: 0.5 * right, right: 0.5 * hot}
"""
KNOBS = """\
thrum: 1
inputs:
  hit: {type: trigger}
  size: {default: 1, min: 0, max: 8}
  kind: {type: choice, options: [wood, tin]}
  tone: {default: 0}
  key: {default: 0, midi: note}
presets:
  groß: {size: 4, kind: tin}
  small: {size: 2}
outputs: {out: size + 10 * kind + tone + key}
"""
GENERATOR = """\
thrum: 1
inputs:
  unused: {type: audio}
  hit: {type: trigger}
  class: {type: choice, options: [wood, tin]}
  variation: {default: 1, min: 0, max: 1}
nodes:
  takes:
    type: neural_generator
    model: ../parts/generator.safetensors
    trigger: hit
    classes: [wood, tin]
    class: class
    variation: variation
outputs: {left: takes, right: -takes}
"""
# Faster than any worker, and with a value that changes at a trigger.
BURST = [(0, "class", "tin"), (0, "variation", "0.5")] + [(48 * i, "hit", "1") for i in range(9)]
# The last hit comes when the patch has fallen asleep.
EVENTS = [(0, "size", "2"), (0, "hit", "1"), (4811, "tone", "highpass"), (4811, "hit", "0.5")]
EVENTS += [(150_001, "size", "0.75"), (150_001, "hit", "1")]
FRAMES = 160_000


def noise(frames, channels=1):
    return np.random.default_rng(frames).uniform(-0.5, 0.5, (frames, channels)).astype(np.float32)


def read(path):
    return soundfile.read(path, dtype="float32")[0]


def files_in(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def same_flags():
    """For a second build, so that ccache has its files from the first."""
    cache = (BUILD / "CMakeCache.txt").read_text().splitlines()
    return [
        "-D" + line for line in cache if line.startswith(("THRUM_WERROR:", "CMAKE_BUILD_TYPE:"))
    ]


class Case(unittest.TestCase):
    def setUp(self):
        temporary = tempfile.TemporaryDirectory()
        self.addCleanup(temporary.cleanup)
        self.plain_folder = Path(temporary.name)
        self.folder = self.plain_folder / "効果音"
        self.scene = self.write("game/crate.yaml", SCENE)
        self.effect = self.write("game/hot.yaml", EFFECT)
        self.write("parts/knock.yaml", KNOCK)
        self.write_audio("game/音.wav", noise(700), 44100)
        self.write_audio("parts/room.wav", noise(3000, 2) * np.linspace(1, 0, 3000)[:, None])

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def write_audio(self, name, samples, rate=RATE):
        path = self.write(name, "")
        soundfile.write(path, samples, rate, "FLOAT")
        return path

    def write_generator(self):
        model = self.call(BUILD / "bin/host_example_file", "generator.safetensors").stdout
        self.write("parts/generator.safetensors", "").write_bytes(model)
        return self.write("game/takes.yaml", GENERATOR)

    def call(self, *command, status=0, env=None, cwd=None):
        """The result's stdout is bytes; `out` and `err` are text."""
        result = subprocess.run(
            [str(word) for word in command],
            cwd=cwd or self.folder,
            env={**os.environ, **{name: str(value) for name, value in (env or {}).items()}},
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        result.out = result.stdout.decode(errors="replace")
        result.err = result.stderr.decode(errors="replace")
        self.assertEqual(result.returncode, status, f"{command}\n{result.err}{result.out[-3000:]}")
        return result

    def render(self, patch, *flags, thrum=THRUM):
        self.call(thrum, "render", patch, "-o", "rendered.wav", *flags)
        return read(self.folder / "rendered.wav")

    def pd(self, externals, patch, *flags, env=None):
        """Opens `patch` in a Pure Data that has no window, devices or preferences."""
        alone = ["-nogui", "-batch", "-noaudio", "-nomidi", "-noprefs", "-stderr"]
        return self.call("pd", *alone, "-path", externals, "-open", patch, *flags, env=env)

    def score(self, events):
        rows = "".join(f"{frame / RATE!r},{name},{value}\n" for frame, name, value in events)
        return self.write("score.csv", rows)

    def render_events(self, seed):
        flags = ["--score", self.score(EVENTS), "--duration", FRAMES / RATE]
        return self.render(self.scene, "--seed", seed, *flags)

    def assert_same(self, found, expected, within=1e-5):
        self.assertEqual(found.shape, expected.shape)
        self.assertGreater(np.abs(expected).max(), 0.01)
        self.assertLessEqual(np.abs(found - expected).max(), within)

    def assert_plays_the_scene(self, program, env=None):
        """`program` is a build of programs/play.c."""
        events = [word for event in EVENTS for word in event]
        played = self.call(program, self.scene, RATE, 5, FRAMES, *events, env=env)
        self.assert_same(np.frombuffer(played.stdout, "f4").reshape(-1, 2), self.render_events(5))
        return played

    def german(self):
        """The environment of a German user."""
        self.call("localedef", "-i", "de_DE", "-f", "UTF-8", self.plain_folder / "de_DE.UTF-8")
        return {"LOCPATH": self.plain_folder, "LC_ALL": "de_DE.UTF-8"}

    def exports_of(self, binary):
        lines = self.call("nm", "-D", "--defined-only", binary).out.splitlines()
        return {line.split()[2].split("@")[0] for line in lines if line.split()[1] != "A"}

    def copy_of_checkout(self):
        """As it stands, committed or not."""
        listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
        copy = self.plain_folder / "checkout"
        for name in self.call(*listing, cwd=ROOT).out.split("\0"):
            if (ROOT / name).is_file():
                (copy / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(ROOT / name, copy / name)
        return copy
