"""thrum export bundle, and thrum export lv2 in real hosts."""

import json
import re
import shlex
import shutil
import unittest

import numpy as np
from support import BUILD, KNOBS, RATE, SCENE, THRUM, Case, files_in, noise, read


class Bundle(Case):
    def export(self, patch, *flags, status=0):
        return self.call(THRUM, "export", "bundle", patch, "-o", "out", *flags, status=status)

    def test_takes_a_generators_model(self):
        expected = self.render(self.write_generator())
        self.export("game/takes.yaml")
        shutil.rmtree(self.folder / "parts")
        self.assert_same(self.render("out/takes.yaml"), expected, 0)

    def test_takes_absolute_paths_parents_and_equal_names_and_can_be_moved(self):
        names = ["game/a.wav", "game/files/a.wav", "one/a.wav", "two/A.wav", "it's/a b.wav"]
        for length, name in enumerate(names):
            self.write_audio(name, noise(500 + length))
        self.write(
            "two/part.yaml",
            "thrum: 1\nnodes: {s: {type: sample_player, file: A.wav}}\noutputs: {o: s}",
        )
        self.write(
            "game/inner/part.yaml",
            "thrum: 1\r\nnodes:\r\n"
            "  é: {about: é, type: sample_player, file: ..\\..\\one\\a.wav}\r\n"
            "  t: {type: sample_player, file: ../a.wav}\r\noutputs: {o: é + t}",
        )
        text = f"""\
# A comment that names ../one/a.wav
thrum: 1
nodes:
  a: {{type: sample_player, file: a.wav}}
  b: {{type: sample_player, file: files/a.wav}}
  c: {{type: sample_player, file: &far ../one/a.wav}}
  d: {{type: sample_player, file: [*far, '../it''s/a b.wav', "{self.folder}/two/A.wav"]}}
  e: {{type: patch, file: {self.folder}/two/part.yaml}}
  f: {{type: patch, file: inner/part.yaml}}
  g: {{type: sample_player, file: missing.wav, bypass: true}}
outputs: {{a: a, b: b, c: c, d: d, e: e, f: f, g: g}}
"""
        expected = self.render(self.write("game/all.yaml", text))
        self.assertIn("missing.wav' is missing", self.export("game/all.yaml").err)
        moved = (self.folder / "out").rename(self.plain_folder / "moved")
        for folder in ("game", "one", "two", "it's"):
            shutil.rmtree(self.folder / folder)
        self.assert_same(self.render(moved / "all.yaml"), expected, 0)
        self.assertEqual(len(list(moved.rglob("*.wav"))), len(names))
        self.assertEqual(len({name.lower() for name in files_in(moved)}), len(files_in(moved)))
        self.assertEqual((moved / "all.yaml").read_text().split("\n")[:5], text.split("\n")[:5])

    def test_replaces_its_own_files_but_not_a_users_nor_its_sources(self):
        self.export(self.scene)
        self.write("game/crate.yaml", SCENE.replace("900", "1200"))
        self.write("out/notes.txt", "mine")
        self.export(self.scene)
        self.assert_same(self.render("out/crate.yaml"), self.render(self.scene), 0)

        self.write("out/files/knock.yaml", "edited")
        self.write("game/crate.yaml", SCENE)
        before = files_in(self.folder)
        self.assertIn("--force", self.export(self.scene, status=1).err)
        refusal = self.call(
            THRUM, "export", "bundle", self.scene, "-o", "game", "--force", status=1
        )
        self.assertIn("will not overwrite", refusal.err)
        self.assertEqual(files_in(self.folder), before)
        self.export(self.scene, "--force")
        self.assert_same(self.render("out/crate.yaml"), self.render(self.scene), 0)
        self.assertEqual((self.folder / "out/notes.txt").read_text(), "mine")

    def test_a_broken_patch_writes_nothing(self):
        (self.folder / "parts/room.wav").unlink()
        self.assertIn("room.wav", self.export(self.scene, status=1).err)
        self.assertFalse((self.folder / "out").exists())


class Lv2(Case):
    def export(self, patch, *flags, folder="lv2"):
        uri = self.call(THRUM, "export", "lv2", patch, "-o", folder, *flags).out.strip()
        for bundle in (self.folder / folder).glob("*.lv2"):
            report = self.call("lv2_validate", *sorted(bundle.glob("*.ttl")))
            self.assertIn("Found 0 errors", report.out, report.err)
        return uri

    def host(self, *command, status=0):
        return self.call(*command, status=status, env={"LV2_PATH": self.folder / "lv2"})

    def lv2file(self, uri, sound, *flags):
        self.host("lv2file", "-i", sound, "-o", "hosted.wav", "--ignore-clipping", *flags, uri)
        return read(self.folder / "hosted.wav")

    def test_an_effect_gives_the_samples_of_render_in_lv2file(self):
        sound = self.write_audio("in.wav", noise(44100, 2), 44100)
        flags = ["--input", sound, "--rate", 44100, "--set", "drive=4", "--duration", 1]
        found = self.lv2file(self.export(self.effect), sound, "-p", "drive:4", "-b", 300)
        self.assert_same(found, self.render(self.effect, *flags))

    def test_ports_set_inputs_the_seed_and_triggers_with_the_sources_gone(self):
        patch = self.write(
            "game/mixed.yaml", SCENE.replace("inputs:", "inputs:\n  unused: {type: audio}")
        )
        flags = ["--set", "size=2", "--set", "tone=highpass", "--set", "hit=0.5", "--seed", 7]
        expected = self.render(patch, *flags, "--duration", 0.5)
        uri = self.export(patch, folder="made")
        (self.folder / "made").rename(self.folder / "lv2")
        shutil.rmtree(self.folder / "game")
        shutil.rmtree(self.folder / "parts")
        ports = [
            word for port in ("size:2", "tone:1", "hit:0.5", "seed:7") for word in ("-p", port)
        ]
        silence = self.write_audio("in.wav", np.zeros(RATE // 2))
        self.assert_same(self.lv2file(uri, silence, *ports), expected)

    def test_a_generator_is_ready_at_once_and_waits_in_freewheel(self):
        patch = self.write_generator()
        first = self.render(patch, "--set", "class=tin", "--duration", 0.5)
        other = self.render(patch, "--set", "variation=0.5", "--seed", 7, "--duration", 0.5)
        uri = self.export(patch)
        shutil.rmtree(self.folder / "parts")
        silence = self.write_audio("in.wav", np.zeros(RATE // 2))
        self.assert_same(self.lv2file(uri, silence, "-p", "hit:1", "-p", "class:1"), first)
        ports = ["-p", "hit:1", "-p", "variation:0.5", "-p", "seed:7", "-p", "freewheel:1"]
        self.assert_same(self.lv2file(uri, silence, *ports), other)

    def test_several_share_a_host_and_take_notes_on_their_samples(self):
        name = 'A "crate" \\ <b> ;.\t音\x01'
        odd = SCENE.replace("Crate", json.dumps(name) + '\nabout: "two\\nlines \\"\\"\\""')
        odd = odd.replace(
            "inputs:",
            "inputs:\n  größe: {about: '\"'}\n  seed: {default: 1e-7}\n"
            "  midi: {type: choice, options: ['\"]']}",
        )
        patches = [
            self.write("game/odd #1.yaml", odd.replace("900", "300")),
            self.scene,
            "parts/knock.yaml",
        ]
        uris = [self.export(patch) for patch in patches]
        result = self.host(BUILD / "bin/host_lv2", 12000, 777, *uris)
        self.assertEqual(result.err.split("\n"), [name, "Crate", "knock", "48", "48", "0", ""])
        flags = ["--score", self.score([(777, "hit", 1)]), "--duration", 0.25]
        for found, patch in zip(np.frombuffer(result.stdout, "f4").reshape(-1, 3).T, patches):
            self.assert_same(found, self.render(patch, *flags).reshape(12000, -1)[:, 0])

    def test_uris_differ_between_patches_and_survive_an_edit(self):
        first = self.export(self.scene)
        self.assertEqual(self.export(self.scene, folder="elsewhere/named.lv2"), first)
        self.assertTrue((self.folder / "elsewhere/named.lv2/manifest.ttl").exists())
        self.write("game/crate.yaml", SCENE.replace("900", "1200"))
        self.assertEqual(self.export(self.scene), first)
        self.assertNotEqual(self.export(self.scene, folder="other"), first)
        self.assertEqual(self.export(self.scene, "--uri", "urn:mine:crate"), "urn:mine:crate")
        self.call(THRUM, "export", "lv2", self.scene, "-o", "lv2", "--uri", "urn:a> b", status=2)

    def play_across_an_export(self, uri, text, *flags, status=0):
        """The host reads the ports, the patch is exported again, and the host plays it."""
        self.write("game/crate.yaml", text)
        again = shlex.join(map(str, [THRUM, "export", "lv2", self.scene, "-o", "lv2", *flags]))
        env = {"LV2_PATH": self.folder / "lv2", "MEANWHILE": again + " >&2"}
        return self.call(BUILD / "bin/host_lv2", 4800, 0, uri, env=env, status=status)

    def description(self):
        text = (self.folder / "lv2/crate.lv2/plugin.ttl").read_text()
        version = tuple(map(int, re.findall(r"lv2:m\w+Version (\d+)", text)))
        return version, re.findall(r'lv2:symbol "(\w+)" ;\n', text)

    def test_an_instance_matches_the_ports_that_its_host_read_before_an_export(self):
        uri = self.export(self.scene)
        first = self.description()[1]
        more = SCENE.replace("inputs:", "inputs:\n  extra: {}\n  side: {type: audio}")
        fewer = re.sub("  tone: .*\n|mode: tone, ", "", SCENE)
        for text, version in ((more, (4, 0)), (fewer, (4, 2)), (fewer, (4, 2)), (SCENE, (4, 4))):
            played = self.play_across_an_export(uri, text, "--uri", uri)
            expected = self.render(self.scene, "--duration", 0.1)[:, 0]
            self.assert_same(np.frombuffer(played.stdout, "f4"), expected)
            self.assertEqual(self.export(self.scene), uri)
            self.assertEqual(self.description(), (version, first + ["extra", "side"]))
        text = (self.folder / "lv2/crate.lv2/plugin.ttl").read_text()
        self.assertRegex(text, r'connectionOptional ;\s+lv2:index \d+ ;\s+lv2:symbol "extra"')

    def test_losing_an_audio_port_makes_a_new_plugin(self):
        uri = self.export(self.scene)
        mono = SCENE.replace(", right: safe.right", "")
        self.assertIn("new plug-in", self.play_across_an_export(uri, mono, status=1).err)
        self.assertNotEqual(self.export(self.scene), uri)
        self.assertNotIn("right", self.description()[1])

    def test_a_host_loads_the_presets(self):
        text = KNOBS.replace("inputs:", "inputs:\n  unused: {type: audio}")
        uri = self.export(self.write("knobs.yaml", text.replace("small", "'a \"b\" <c>'")))
        silence = self.write_audio("in.wav", np.zeros(64))
        self.assertEqual(self.lv2file(uri, silence, "-P", "groß")[0], 14)
        self.assertEqual(self.lv2file(uri, silence, "-P", 'a "b" <c>')[0], 2)

    def test_a_damaged_plugin_is_refused_and_the_host_lives(self):
        uri = self.export(self.scene)
        self.assertEqual(
            self.exports_of(self.folder / "lv2/crate.lv2/thrum.so"), {"lv2_descriptor"}
        )
        self.assertIn("LV2's headers", (self.folder / "lv2/crate.lv2/licences.txt").read_text())
        self.write("lv2/crate.lv2/patch/crate.yaml", "thrum: 1\noutputs: {out: 0}\n")
        self.assertIn("no input 'hit'", self.host(BUILD / "bin/host_lv2", 1, 0, uri, status=1).err)
        (self.folder / "lv2/crate.lv2/thrum.ports").unlink()
        self.assertIn("is missing", self.host(BUILD / "bin/host_lv2", 1, 0, uri, status=1).err)


if __name__ == "__main__":
    unittest.main()
