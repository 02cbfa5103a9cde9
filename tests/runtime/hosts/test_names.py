"""Presets and names of files, through the command."""

import shutil
import unicodedata
import unittest

from support import KNOBS, THRUM, Case, noise

PLAYER = "thrum: 1\nnodes: {s: {type: sample_player, file: %s}}\noutputs: {out: s}\n"
SUB = "thrum: 1\nnodes: {s: {type: patch, file: %s, size: 2}}\noutputs: {out: s}\n"


class Names(Case):
    def test_a_preset_is_rendered_and_a_batch_does_not_resume_under_another(self):
        patch = self.write("knobs.yaml", KNOBS)
        self.assertEqual(self.render(patch, "--set", "tone=1", "--preset", "groß")[0], 15)
        batch = [THRUM, "render", patch, "--duration", 0.01, "--count", 2, "-o", "takes"]
        self.call(*batch, "--preset", "small")
        self.assertIn("cannot resume", self.call(*batch, "--resume", status=1).err)
        self.assertIn("'small'?", self.call(*batch, "--preset", "smal", status=1).err)

    def test_a_sub_patch_may_be_in_the_library_and_is_exported(self):
        patch = self.write("game/a.yaml", SUB % "impacts/glass")
        expected = self.render(self.write("b.yaml", SUB % "impacts/glass.yaml"))
        self.assert_same(self.render(patch), expected, 0)
        self.call(THRUM, "export", "bundle", patch, "-o", "out")
        self.assertIn("files/glass.yaml", (self.folder / "out/a.yaml").read_text())
        self.assert_same(self.render("out/a.yaml"), expected, 0)

        self.write("impacts/glass.yaml", KNOBS)
        self.assertEqual(self.render("b.yaml")[0], 2)
        wrong = self.call(THRUM, "check", self.write("c.yaml", SUB % "impacts/glas"), status=1)
        self.assertIn("did you mean 'impacts/glass'", wrong.err)

    def test_a_name_in_another_case_or_form_is_found(self):
        for name in ("Tür/Ệ.WAV", "ДВЕРЬ Й.wav", "ガラス.wav", "유리문.wav", "ΉΧΟΣ.wav"):
            for stored, written in (("NFD", "NFC"), ("NFC", "NFD")):
                sound = noise(300)
                self.write_audio("case/" + unicodedata.normalize(stored, name), sound)
                typed = unicodedata.normalize(written, name.lower())
                patch = self.write("case/a.yaml", PLAYER % typed)
                self.assert_same(self.render(patch)[:300], sound[:, 0])
                self.call(THRUM, "export", "bundle", patch, "-o", "case/out")
                self.assert_same(self.render("case/out/a.yaml")[:300], sound[:, 0])
                shutil.rmtree(self.folder / "case")

    def test_an_ambiguous_name_and_one_on_the_command_line_get_suggestions(self):
        self.write_audio("Door.wav", noise(300))
        self.write_audio("DOOR.wav", noise(301))
        patch = self.write("Slam.yaml", PLAYER % "door.wav")
        self.assertRegex(self.call(THRUM, "check", patch, status=1).err, "DOOR.wav' or .*Door.wav'")
        self.assertIn("'Slam.yaml'?", self.call(THRUM, "check", "slam.yaml", status=1).err)
        result = self.call(THRUM, "render", self.effect, "--input", "GAME/音.wav", status=1)
        self.assertIn("'game/音.wav'?", result.err)


if __name__ == "__main__":
    unittest.main()
