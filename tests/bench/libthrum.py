"""Plays patches through a libthrum, this build's or that of the first release, and times them."""

import ctypes
import os
import subprocess
import time
from pathlib import Path

import numpy as np
from harness import BUILD, ROOT

RATE = 48000
FIRST_RELEASE = "2a0d1eb"
TRIGGER = 1
HANDLE = ctypes.c_void_p


class PatchInfo(ctypes.Structure):
    _fields_ = [
        *((name, ctypes.c_char_p) for name in ("name", "about")),
        *((name, ctypes.c_double) for name in ("rate", "duration")),
        *((name, ctypes.c_int) for name in ("latency", "inputs", "audio_inputs", "outputs")),
    ]


class InputInfo(ctypes.Structure):
    _fields_ = [
        *((name, ctypes.c_char_p) for name in ("name", "about", "unit")),
        ("type", ctypes.c_int),
    ]


def channels_of(samples):
    return (HANDLE * len(samples))(*(row.ctypes.data for row in samples))


def built(build):
    subprocess.run(["ninja", "-C", build, "thrum_shared"], check=True, stdout=subprocess.DEVNULL)
    return build / "lib/libthrum.so"


def first_release():
    """Its checkout, which THRUM_FIRST_RELEASE may name, with a configured build folder."""
    folder = Path(os.environ.get("THRUM_FIRST_RELEASE", ROOT / f"build-{FIRST_RELEASE}"))
    if not (folder / "build/build.ninja").exists():
        folder.mkdir(exist_ok=True)
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        subprocess.run(["cmake", "-B", "build", "-G", "Ninja"], cwd=folder, check=True)
    return folder


class Library:
    def __init__(self, build=BUILD):
        self.c = ctypes.CDLL(str(built(build)))

    def call(self, name, *arguments):
        status = getattr(self.c, "thrum_" + name)(*arguments)
        if status != 0:
            raise SystemExit(f"thrum_{name} returned {status}")

    def give(self, kind, name, *arguments, errors=True):
        """Calls a function whose result is its last argument but for the error."""
        result = kind()
        self.call(name, *arguments, ctypes.byref(result), *([None] if errors else []))
        return result

    def load(self, path):
        """The patch, its number of outputs, and the indices of its triggers."""
        patch = self.give(HANDLE, "patch_load", bytes(path), ctypes.c_double(RATE), None)
        info = self.give(ctypes.POINTER(PatchInfo), "patch_get_info", patch, errors=False)[0]
        inputs = [
            self.give(ctypes.POINTER(InputInfo), "patch_get_input", patch, i, errors=False)[0]
            for i in range(info.inputs)
        ]
        return patch, info.outputs, [i for i, each in enumerate(inputs) if each.type == TRIGGER]

    def create(self, patch, seed=1):
        instance = self.give(HANDLE, "instance_create", patch, ctypes.c_uint64(seed))
        self.call("instance_set_offline", instance, 1)
        return instance

    def fire(self, instance, trigger, seconds, velocity=1):
        offset = ctypes.c_int64(int(seconds * RATE))
        self.call("instance_fire", instance, trigger, ctypes.c_float(velocity), offset)

    def process(self, instance, samples):
        """Fills a row for each output, and returns the CPU time of all threads."""
        start = time.process_time()
        self.call("instance_process", instance, None, 0, channels_of(samples), *samples.shape)
        return time.process_time() - start

    def play(self, path, seconds, period=None):
        """The samples, and their CPU time. Triggers fire once in each period."""
        patch, outputs, triggers = self.load(path)
        instance = self.create(patch)
        for at in np.arange(0, seconds, period or seconds):
            for trigger in triggers:
                self.fire(instance, trigger, at)
        samples = np.ones((outputs, round(seconds * RATE)), np.float32)
        spent = self.process(instance, samples)
        self.c.thrum_instance_free(instance)
        self.c.thrum_patch_free(patch)
        return samples.T, spent

    def busy_period(self, path):
        """The time in which a hit falls 60 dB, so that firing at that period keeps it sounding."""
        level = np.abs(self.play(path, 12)[0]).max(axis=1)
        return max(0.05, (np.flatnonzero(level >= level.max() / 1000)[-1] + 1) / RATE)
