"""Runs thrum and ffmpeg in a scratch folder."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import soundfile

sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))
from project import THRUM  # noqa: E402

RATE = 48000


def decibels(level):
    return 20 * np.log10(max(float(level), 1e-12))


def tone_db(x, hertz):
    turns = np.exp(-2j * np.pi * hertz * np.arange(len(x)) / RATE)
    return decibels(4 * abs((x * np.hanning(len(x)) * turns).mean()))


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(scratch.name)

    def call(self, *words, status=0, **options):
        done = subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def thrum(self, *words, **options):
        return self.call(THRUM, *words, **options)

    def ffmpeg(self, *words):
        return self.call("ffmpeg", "-nostdin", "-hide_banner", "-y", *words)

    def probe(self, path):
        """The stream's properties, and the tags of the stream and the file in lower case."""
        found = json.loads(self.call("ffprobe", "-v", "error", "-of", "json", "-show_format",
                                     "-show_streams", path))
        tags = found["format"].get("tags", {}) | found["streams"][0].get("tags", {})
        return found["streams"][0] | {key.lower(): value for key, value in tags.items()}

    def patch(self, nodes, outputs="out: a", head=""):
        text = f"thrum: 1\n{head}\nnodes: {{{nodes}}}\noutputs: {{{outputs}}}\n"
        Path("p.yaml").write_text(text, encoding="utf-8")

    def render(self, *flags, to="out.wav"):
        self.thrum("render", "p.yaml", "-o", to, *flags)
        return soundfile.read(to)[0]
