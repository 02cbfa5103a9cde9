"""A patch's tags and category, and the candidates of `fit auto`."""

import json
import re
import unittest
from pathlib import Path

import numpy as np
import soundfile
from commands import RATE, CommandTest

LIBRARY = Path(__file__).resolve().parents[2] / "patches"
PATCH = "thrum: 1\n{}\nduration: 0.05\nnodes: {{a: {{type: noise, gain: 0.1}}}}\noutputs: {{o: a}}"


class Categories(CommandTest):
    def test_metadata_and_names_take_the_patchs_category_unless_told(self):
        Path("p.yaml").write_text(PATCH.format("tags: [air, 8 bit]\ncategory: WIND"))
        for flags, wanted in (((), []), (("--metadata",), [b"WIND"]),
                              (("--category", "RAIN"), [b"RAIN"])):
            self.thrum("render", "p.yaml", "-o", "a.wav", *flags)
            self.assertEqual(re.findall(b"<CATID>(.*?)<", Path("a.wav").read_bytes()), wanted)
        self.thrum("render", "p.yaml", "--count", 1, "--name", "{category}_{take}", "-o", "takes")
        self.assertNotIn(b"CATID", Path("takes/WIND_001.wav").read_bytes())

    def test_faulty_labels_are_refused(self):
        for line, cause in (("category: rain", "not a UCS CatID"), ("tags: rain", "'tags'"),
                            ("tags: [[a]]", "a tag")):
            Path("p.yaml").write_text(PATCH.format(line))
            self.assertIn(cause, self.thrum("check", "p.yaml", status=1))

    def test_every_library_patch_has_both(self):
        paths = list(LIBRARY.glob("*/*.yaml"))
        self.assertGreater(len(paths), 80)
        for path in paths:
            self.assertRegex(path.read_text(), r"\ntags: \[\w.*\]\ncategory: [A-Z]", path)


class Candidates(CommandTest):
    def test_each_is_kept_and_the_choice_is_the_same(self):
        t = np.arange(RATE // 4) / RATE
        ring = 0.9 * np.sin(2 * np.pi * 880 * t) * np.exp(-30 * t)
        soundfile.write("take.wav", np.stack([ring, 0.5 * ring], axis=1), RATE)
        self.thrum("fit", "auto", "take.wav", "-o", "ring.yaml")
        plain = Path("ring.yaml").read_text()
        self.thrum("fit", "auto", "take.wav", "-o", "ring.yaml", "--candidates", "all")
        self.assertEqual(Path("ring.yaml").read_text(), plain)
        listed = json.loads(Path("all/candidates.json").read_text())
        self.assertGreaterEqual(len(listed), 3)
        (kept,) = [entry for entry in listed if entry["kept"]]
        self.assertEqual(kept["score"], max(entry["score"] for entry in listed))
        self.assertEqual(Path("all", kept["patch"]).read_text(), plain)
        for entry in listed:
            self.thrum("render", Path("all", entry["patch"]), "-o", "heard.wav")
            self.assertEqual(soundfile.info("heard.wav").channels, 2, entry["method"])


if __name__ == "__main__":
    unittest.main()
