"""What a release stored still opens and sounds the same, and what it named is still there."""

import csv
import json
import re
import shutil
import tempfile
import unittest
from pathlib import Path

import numpy as np
from frozen import HERE, THRUM, VERSIONS, fingerprints_of, patches_in, public_names, recorded, thrum

# Far more than SIMD targets and FFT libraries differ by, and far less than another seed does.
TOLERANCE = 0.01
RECORD = "run /usr/bin/python3 tests/frozen/frozen.py"


def mismatch(found, expected):
    return max(abs(found[0] / expected[0] - 1), *np.abs(np.subtract(found[1:], expected[1:])))


def figures_in(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if re.fullmatch(r"-?\d[-+.\de]*", row["value"])]
    return {(r["section"], r["table"], r["row"], r["statistic"]): float(r["value"]) for r in rows}


class FrozenTest(unittest.TestCase):
    def copy_of(self, folder):
        scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        return Path(shutil.copytree(folder, scratch / folder.name))

    def test_every_stored_patch_sounds_as_it_did(self):
        for version in VERSIONS:
            patches, expected = patches_in(version), recorded(version)
            self.assertEqual(sorted(patches), sorted(expected), RECORD)
            for name, patch in patches.items():
                with self.subTest(patch=f"{version.name}/{name}"):
                    found = fingerprints_of(patch)
                    self.assertEqual(len(found), len(expected[name]))
                    self.assertLess(max(map(mismatch, found, expected[name])), TOLERANCE)

    def test_a_small_change_of_sound_shows_in_the_fingerprint(self):
        folder = self.copy_of(VERSIONS[0] / "nodes")
        for name, old, new in [("filter", "q: 4", "q: 4.2"), ("noise", "it", "other")]:
            patch = folder / f"{name}.yaml"
            patch.write_text(re.sub(rf"\b{old}\b", new, patch.read_text()))
            expected = recorded(VERSIONS[0])[f"nodes/{name}.yaml"]
            self.assertGreater(mismatch(fingerprints_of(patch)[0], expected[0]), TOLERANCE)

    def test_every_node_type_has_a_stored_patch(self):
        stored = {patch.stem for version in VERSIONS for patch in version.glob("nodes/*.yaml")}
        types = {node["name"] for node in json.loads(thrum("nodes", "--json"))}
        self.assertEqual(types - stored, set())

    def test_every_public_name_is_listed_and_none_has_gone(self):
        listed, now = set((HERE / "names.txt").read_text().splitlines()), set(public_names())
        self.assertEqual(listed - now, set(), "a release has these, so they must stay")
        self.assertEqual(now - listed, set(), RECORD)

    def test_stored_statistics_make_a_texture(self):
        for version in VERSIONS:
            folder = self.copy_of(version / "fits")
            flags = ["--duration", "1", "--iterations", "2", "-o", "again.ogg"]
            thrum("resynthesize", "texture-statistics.safetensors", *flags, cwd=folder)
            self.assertGreater((folder / "again.ogg").stat().st_size, 1000)

    @unittest.skipUnless(THRUM.with_name("thrum-train").exists(), "needs thrum-train")
    def test_stored_checkpoints_resume(self):
        for version in VERSIONS:
            folder = self.copy_of(version / "training")
            for line in (folder / "commands.txt").read_text().splitlines():
                with self.subTest(command=line):
                    words = line.split()
                    patch = folder / words[words.index("-o") + 1]
                    checkpoint = patch.with_suffix(".checkpoint.safetensors")
                    before = checkpoint.read_bytes()
                    thrum(*words, "--resume", "--steps", "3", cwd=folder)
                    self.assertNotEqual(checkpoint.read_bytes(), before)
                    if patch.suffix == ".yaml":
                        thrum("check", patch)

    def test_a_stored_classifier_gives_its_figures(self):
        for version in VERSIONS:
            folder = version / "training"
            found = json.loads(thrum("compare", "hits/wood", "hits", "--json", "--classifier",
                                     "classifier.safetensors", cwd=folder))
            for name, value in json.loads((folder / "classifier.json").read_text()).items():
                np.testing.assert_allclose(found[name], value, TOLERANCE, err_msg=name)

    def test_a_stored_study_is_analysed(self):
        for version in VERSIONS:
            folder = self.copy_of(version / "study/made")
            thrum("study", "analyze", folder)
            found = figures_in(folder / "report/statistics.csv")
            for name, value in figures_in(version / "study/statistics.csv").items():
                np.testing.assert_allclose(found[name], value, 1e-6, 1e-9, err_msg=str(name))


if __name__ == "__main__":
    unittest.main()
