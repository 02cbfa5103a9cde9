"""What the tests of studies share: small studies, and answers that a program makes up for them."""

import csv
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import soundfile

sys.path.append(str(Path(__file__).resolve().parents[2] / "support"))
from project import RECORDINGS, ROOT, THRUM  # noqa: E402, F401

MARKUP = '<img src=x onerror="window.broken=1"></script><b>\'&amp;'
FORMULA = '=HYPERLINK("x","é 音 😀")'

PATCH = """\
thrum: 1
inputs: {hit: {type: trigger}, tone: {default: 900, min: 100, max: 8000, unit: Hz}}
nodes:
  hiss: {type: noise}
  burst: {type: envelope, trigger: hit, attack: 1 ms, decay: 150 ms}
  band: {type: filter, in: hiss * burst, mode: bandpass, freq: tone, q: 4}
outputs: {out: band}
"""
SOUNDS = {
    "Tapes": {"recording": "takes", "role": "reference"},
    "Synth": {"patch": "tap.yaml"},
    "Dull": {"patch": "tap.yaml", "set": {"tone": "0.2 kHz"}, "role": "anchor"},
}
KINDS = {
    "mushra": {},
    "ape": {},
    "real-or-synthetic": {
        "sounds": {name: SOUNDS[name] for name in ("Tapes", "Synth")},
        "labels": {"options": ["Wood", "Metal"]},
    },
    "ratings": {
        "sounds": {name: SOUNDS[name] for name in ("Tapes", "Synth")},
        "scales": {
            "plausibility": {"ask": "Is it {group}?", "low": "not at all", "high": "wholly"},
            "variation": {"points": 5},
        },
    },
}


class Case(unittest.TestCase):
    def setUp(self):
        temporary = tempfile.TemporaryDirectory()
        self.addCleanup(temporary.cleanup)
        self.folder = Path(temporary.name) / "étude 音"
        self.out = self.folder / "out"
        (self.folder / "takes").mkdir(parents=True)
        (self.folder / "tap.yaml").write_text(PATCH)
        time = np.arange(6000) / 44100
        for i in range(4):  # each with its own pitch, level and leading silence
            ring = np.sin(2 * np.pi * 500 * (i + 1) * time) * np.exp(-50 * time) / (i + 2)
            ring = np.pad(ring, (900 * i, 0))
            soundfile.write(self.folder / f"takes/{i}.wav", np.stack([ring, ring], 1), 44100)

    def thrum(self, *words, status=0):
        result = subprocess.run(
            [THRUM, *map(str, words)], cwd=self.folder, capture_output=True, encoding="utf-8"
        )
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def make(self, kind, status=0, **changes):
        design = {"study": 1, "kind": kind, "sounds": SOUNDS, "groups": {"Wood": {}, "Metal": {}}}
        design |= KINDS.get(kind, {}) | changes
        text = json.dumps(design, ensure_ascii=False, indent=1)
        (self.folder / "study.yaml").write_text(text, encoding="utf-8")
        return self.thrum("study", "make", "study.yaml", "-o", self.out, status=status)

    def analyze(self, *words, status=0):
        return self.thrum("study", "analyze", self.out, *words, status=status)

    def key(self, edition=1):
        return json.loads((self.out / f"keys/edition-{edition}.json").read_bytes())

    def answer(self, listener, judge, edition=1, **changes):
        """Writes an answer file, marked as automated. judge(clip) gives each clip's values."""
        key = self.key(edition)
        judged = [c for c in key["clips"] if c["series"] == 0 and c["role"] != "open reference"]
        answers = {
            "thrum_answers": 1,
            "study": key["id"],
            "listener": listener,
            "automated": True,
            "started": "",
            "finished": "",
            "series": 0,
            "name": "",
            "comment": "",
            "replies": [],
            "judgements": [
                {"clip": c["token"], "values": [int(v) for v in judge(c)], "plays": 1, "seconds": 3}
                for c in judged
            ],
        }
        path = self.out / f"answers/{listener}.json"
        path.write_text(json.dumps(answers | changes))
        return path

    def table(self, name):
        with open(self.out / "report" / name, encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def figures(self, section, table, row):
        found = {
            line["statistic"]: line["value"]
            for line in self.table("statistics.csv")
            if (line["section"], line["table"], line["row"]) == (section, table, row)
        }
        self.assertTrue(found, (section, table, row))
        return found
