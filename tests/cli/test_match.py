"""thrum match, and the patches that it writes."""

import json
import re
import unittest
from pathlib import Path

import numpy as np
import soundfile
from commands import CommandTest

TONE = """thrum: 1
inputs:
  hit: {type: trigger}
  pitch: {default: 400, min: 200, max: 2000, unit: Hz}
  kind: {type: choice, options: [pure, 'no: noisy']}
nodes:
  fade: {type: envelope, trigger: hit, decay: 0.2 s}
  tone: {type: oscillator, freq: pitch}
  hiss: {type: noise}
outputs: {out: 0.3 * fade * (tone + kind * hiss)}
"""


def default_of(name):
    return re.search(rf"{name}: .*default: ([^,}}]+)", Path("m.yaml").read_text())[1]


class Match(CommandTest):
    def setUp(self):
        super().setUp()
        Path("tone.yaml").write_text(TONE)

    def target(self, patch, *settings):
        self.thrum("render", patch, "--seed=77", "-o", "t.wav", *(f"--set={x}" for x in settings))

    def match(self, *flags, status=0):
        return self.thrum("match", "t.wav", "-o", "m.yaml", *flags, status=status)

    def test_finds_numbers_and_choices_whatever_the_jobs(self):
        self.target("tone.yaml", "pitch=1234", "kind=no: noisy")
        self.assertNotIn("nothing is close", self.match("--patch=tone.yaml", "--jobs=1"))
        self.assertAlmostEqual(float(default_of("pitch")), 1234, delta=40)
        self.assertIn("no: noisy", default_of("kind"))
        alone = Path("m.yaml").read_text()
        self.match("--patch=tone.yaml", "--jobs=3")
        self.assertEqual(Path("m.yaml").read_text(), alone)
        self.thrum("render", "m.yaml", "--set=pitch=500", "-o", "m.wav")

    def test_a_freed_parameter_is_set_inside_the_patch(self):
        self.target("tone.yaml", "fade.decay=0.5")
        self.match("--patch=tone.yaml", "--free=fade.decay")
        found = re.search(r"fade\.decay: ([\d.]+)", Path("m.yaml").read_text())[1]
        self.assertAlmostEqual(float(found), 0.5, delta=0.05)
        self.thrum("render", "m.yaml", "-o", "m.wav")
        lengths = [soundfile.info(name).duration for name in ("t.wav", "m.wav")]
        self.assertAlmostEqual(*lengths, delta=0.1)

    def test_the_library_is_searched_and_the_best_few_are_kept(self):
        self.target("impacts/glass", "size=1.3")
        self.assertIn("impacts/glass: likeness", self.match("--effort=0.1", "--candidates=all"))
        self.assertAlmostEqual(float(default_of("size")), 1.3, delta=0.1)
        listed = json.loads(Path("all/candidates.json").read_text())
        self.assertEqual([x["kept"] for x in listed], [True] + [False] * (len(listed) - 1))
        self.assertEqual(listed[0]["method"], "impacts/glass")
        for entry in listed:
            self.thrum("check", Path("all", entry["patch"]))

    def test_fit_auto_names_a_close_patch(self):
        self.target("drums/snare")
        self.assertIn("--patch drums/snare", self.thrum("fit", "auto", "t.wav"))

    def test_says_when_nothing_is_close_or_the_time_runs_out(self):
        soundfile.write("t.wav", np.random.default_rng(1).uniform(-0.3, 0.3, 48000 * 3), 48000)
        self.assertIn("nothing is close", self.match("--patch=tone.yaml", "--effort=0.2"))
        self.assertIn("time ran out", self.match("--time=0.1", "--effort=100"))

    def test_bad_input_is_named_and_nothing_is_lost(self):
        self.target("tone.yaml")
        for flags, status, cause in (
            (["--free=fade.decay"], 2, "needs one --patch"),
            (["--patch=tone.yaml", "--free=fade.decy"], 1, "did you mean 'decay'"),
            (["--patch=tone.yaml", "--free=fad.decay"], 1, "no node 'fad'"),
            (["--patch=tone.yaml", "--free=fade.decay=2:1"], 1, "must rise"),
            (["--patch=parts/distance"], 1, "is an effect"),
            (["--patch=impacts/glas"], 1, "impacts/glass"),
        ):
            self.assertIn(cause, self.match(*flags, status=status))
        self.thrum("match", "t.wav", "--patch=tone.yaml", "-o", "tone.yaml", status=1)
        self.assertEqual(Path("tone.yaml").read_text(), TONE)
        soundfile.write("t.wav", np.zeros(4800), 48000)
        self.assertIn("silent", self.match(status=1))
        self.assertFalse(Path("m.yaml").exists())


class InnerParameters(CommandTest):
    def render(self, keys, *flags, status=0):
        Path("tone.yaml").write_text(TONE)
        Path("p.yaml").write_text(
            "thrum: 1\ninputs: {hit: {type: trigger}, time: {default: 0.3}}\noutputs: {out: a}\n"
            f"nodes:\n  a: {{type: patch, file: tone.yaml, hit: hit, {keys}}}\n"
        )
        said = self.thrum("render", "p.yaml", "-o", "p.wav", *flags, status=status)
        return said if status else soundfile.info("p.wav").duration

    def test_a_key_reaches_a_node_inside_and_the_caller_has_the_last_word(self):
        plain = self.render("")
        self.assertAlmostEqual(self.render("fade.decay: 0.6 s") / plain, 3, delta=0.4)
        self.assertEqual(self.render("fade.decay: 0.6 s", "--set=a.fade.decay=0.2"), plain)
        self.assertAlmostEqual(self.render("voices: 2, fade.decay: 0.6 s") / plain, 3, delta=0.4)

    def test_a_wrong_name_is_reported_at_its_line(self):
        self.assertRegex(self.render("fad.decay: 1", status=1), r"p.yaml:5.*no node 'a.fad'")
        self.assertRegex(self.render("fade.decy: 1", status=1), r"did you mean 'decay'")


if __name__ == "__main__":
    unittest.main()
