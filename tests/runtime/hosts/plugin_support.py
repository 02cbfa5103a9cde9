"""What the tests of VST3 and CLAP share: patches, MIDI files and a driver for plugin_host/."""

import struct
import subprocess
import tempfile
from types import SimpleNamespace

import numpy as np
from support import RATE

# With a voice, a pitch and a gate for each note.
ORGAN = """\
thrum: 1
name: Organ
inputs:
  hit: {type: trigger}
  pitch: {default: 440 Hz, min: 20, max: 20000, midi: freq}
  held: {min: 0, max: 1, midi: gate}
  level: {default: -6 dB, min: 0, max: 1, cc: 74}
nodes:
  pipes: {type: patch, file: pipe.yaml, voices: 4, hit: hit, pitch: pitch, held: held}
outputs: {out: level * pipes}
"""
PIPE = """\
thrum: 1
inputs: {hit: {type: trigger}, pitch: {default: 440}, held: {}}
nodes:
  tap: {type: impulse, trigger: hit}
  pipe:
    type: resonator_bank
    in: tap
    pitch: pitch / 440
    damping: 8 - 7 * held
    modes: [{freq: 440, decay: 0.4, gain: 0.3}, {freq: 1230, decay: 0.2, gain: 0.1}]
outputs: {out: pipe}
"""
# (frame, status, data, data): a chord, the pedal, a wider bend on one channel, and a controller.
TUNE = [
    (100, 0x90, 60, 127),
    (100, 0x91, 67, 80),
    (2500, 0xB0, 64, 127),
    (3000, 0x80, 60, 0),
    (4000, 0xB1, 101, 0),
    (4100, 0xB1, 100, 0),
    (4200, 0xB1, 6, 7),
    (5000, 0xE1, 0, 0x60),
    (7000, 0xB0, 74, 100),
    (9000, 0xB0, 64, 0),
    (9100, 0x90, 72, 40),
    (12000, 0xB1, 123, 0),
    (15000, 0x80, 72, 0),
]


def midi_file(messages, frames_per_tick=1):
    """At RATE and 120 beats a minute."""
    track, last = b"", 0
    for frame, *message in messages:
        ticks, last = (frame - last) // frames_per_tick, frame
        digits = [ticks >> shift & 0x7F for shift in (21, 14, 7, 0) if ticks >> shift or not shift]
        track += bytes([digit | 0x80 for digit in digits[:-1]] + digits[-1:] + message)
    track += b"\0\xff\x2f\0"
    head = struct.pack(">4sIHHH", b"MThd", 6, 0, 1, RATE // 2 // frames_per_tick)
    return head + b"MTrk" + struct.pack(">I", len(track)) + track


class Refused(Exception):
    """The plug-in did; this holds all that has been written to standard error."""


class Host:
    def __init__(self, command, native):
        """native(path) is a path as the command's system writes it."""
        self.native = native
        self.errors = tempfile.TemporaryFile("a+", errors="replace")
        self.process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.errors,
            encoding="utf-8",
        )
        self.track_count = 0

    def written(self):
        self.errors.seek(0)
        return self.errors.read()

    def close(self):
        with self.errors:
            self.process.communicate()
            assert self.process.returncode == 0, (self.process.returncode, self.written())

    def ask(self, *words):
        print(*words, sep="\t", file=self.process.stdin, flush=True)
        lines = []
        while (line := self.process.stdout.readline()) not in ("ok\n", "refused\n"):
            assert line, f"the host has ended: {self.written()}"
            lines.append(line.rstrip("\n").split("\t"))
        if line == "refused\n":
            raise Refused(self.written())
        return lines

    def open(self, path):
        self.track_count += 1
        return Track(self, self.track_count, self.native(path))


class Track:
    def __init__(self, host, number, path):
        self.ask = lambda *words: host.ask(number, *words)
        self.ask("open", path)
        plugin, *lines = self.ask("describe")
        self.id, self.name, self.kind = plugin[1:4]
        self.ports = tuple(map(int, plugin[4:]))  # channels in and out, and note inputs
        self.presets = [line[1] for line in lines if line[0] == "preset"]
        keys = ["id", "min", "max", "default", "stepped", "automatable"]
        self.parameters = {
            line[1]: SimpleNamespace(**dict(zip(keys, map(float, line[2:]))))
            for line in lines
            if line[0] == "parameter"
        }

    def activate(self, rate=RATE, offline=False):
        self.ask("activate", rate, int(offline))
        return self

    def edit(self, **values):
        for name, value in values.items():
            self.ask("edit", name, value)
        return self

    def timing(self):
        """The latency and the tail, which is -1 if it is endless."""
        return tuple(map(int, self.ask("timing")[0][1:]))

    def texts(self):
        return {name: text for _, name, _, text in self.ask("values")}

    def parse(self, name, text):
        return float(self.ask("parse", name, text)[0][1])

    def save(self):
        return bytes.fromhex(self.ask("save")[0][1])

    def load(self, state):
        self.ask("load", state.hex())
        return self

    def play(self, frames, events=(), sound=None, block=333, may_sleep=False):
        """An event is (frame, name, value), (frame, "note", channel, key, velocity) or MIDI."""
        for frame, what, *rest in events:
            if what == "note":
                self.ask("note", frame, *rest)
            else:
                self.ask("set" if isinstance(what, str) else "midi", frame, what, *rest)
        given = b"" if sound is None else sound.T.astype("f4").tobytes()
        (_, channels, slept, played), *changes = self.ask(
            "play", frames, block, int(may_sleep), given.hex()
        )
        self.blocks_slept = int(slept)
        self.changed = {name: float(value) for _, name, value in changes}
        return np.frombuffer(bytes.fromhex(played), "f4").reshape(int(channels), -1).T.squeeze()
