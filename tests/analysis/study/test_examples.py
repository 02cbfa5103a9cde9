"""The example studies, and the one in the manual, build."""

import os
import re
import shutil
import unittest
from pathlib import Path

from support import RECORDINGS, ROOT, Case

EXAMPLES = ROOT / "examples/studies"
# Whole, these searches take minutes; their own tests judge them.
SHORTCUTS = {
    "fit: texture": "fit: texture --iterations 1 --duration 1",
    "fit: atoms": "fit: atoms --rounds 0",
    "fit: velvet --split": "fit: velvet --preset knock --split",
}


class ExamplesTest(Case):
    def test_without_recordings_each_says_what_to_supply(self):
        studies = sorted(EXAMPLES.glob("*.yaml"))
        self.assertGreaterEqual(len(studies), 4)
        for study in studies:
            message = self.thrum("study", "make", study, status=1).stderr
            for name in re.findall(r"recording: ([\w/-]+)", study.read_text()):
                self.assertIn(f"\n  {name} ", message)
            self.assertIn("--recordings", message)

    def test_each_builds_with_recordings(self):
        if not RECORDINGS.is_dir():
            self.assertNotIn("CI", os.environ, "CI must have the recordings")
            self.skipTest("no recordings: set THRUM_RECORDINGS")
        for study in sorted(Path(shutil.copytree(EXAMPLES, self.folder / "copy")).glob("*.yaml")):
            with self.subTest(study.name):
                text = re.sub(r"\n(repeats|pages_per_listener): \d+", "", study.read_text())
                for whole, short in SHORTCUTS.items():
                    text = text.replace(whole, short)
                if "kind: ape" in text:  # many fits of many groups: try all on the last group only
                    self.build(study, re.sub(r"(?s)(\ngroups:).*(\n  \w.*)", r"\1\2", text), 1)
                    text = re.sub(r"\n.*\{fit: .*", "", text)
                self.build(study, text, text.count("recording: "))

    def build(self, study, text, groups):
        study.write_text(text)
        self.out = self.folder / study.stem
        result = self.thrum("study", "make", study, "--recordings", RECORDINGS)
        self.assertNotIn("breaks off", result.stderr)
        clips = self.key()["clips"]
        self.assertEqual(len({clip["group"] for clip in clips} - {""}), groups)
        self.assertEqual(len(list(self.out.glob("public/clips/*"))), len(clips))
        shutil.rmtree(self.out)

    def test_no_physically_inspired_condition_is_a_fit(self):
        text = (EXAMPLES / "textures.yaml").read_text()
        patches = re.findall(r"Physically inspired: \{patch: ([\w/]+)", text)
        self.assertEqual(len(patches), 8)
        for patch in patches:
            source = (ROOT / f"patches/{patch}.yaml").read_text()
            self.assertNotRegex(source, "(?i)fitted|thrum fit")

    def test_the_manuals_first_study(self):
        page = (ROOT / "docs/methods/studies.md").read_text()
        text = re.search(r"```yaml\n(study: .*?)```", page, re.S)
        (self.folder / "out.yaml").write_text(text[1])
        (self.folder / "takes").rename(self.folder / "my-knocks")
        self.thrum("study", "make", "out.yaml")
        self.assertEqual({clip["synthetic"] for clip in self.key()["clips"]}, {False, True})


if __name__ == "__main__":
    unittest.main()
