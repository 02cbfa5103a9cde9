"""thrum export web, with a stand-in for the module. scripts/test-web plays real sites."""

import json
import shutil
import unittest

import soundfile
from support import KNOBS, RATE, ROOT, THRUM, Case, files_in, noise

HUM = "thrum: 1\nnodes: {air: {type: noise}}\noutputs: {out: air}\n"
SAMPLE = "thrum: 1\nnodes: {s: {type: sample_player, file: %s}}\noutputs: {out: s}\n"


class Site(Case):
    def setUp(self):
        super().setUp()
        prefix = self.plain_folder / "prefix"
        (prefix / "bin").mkdir(parents=True)
        self.thrum = shutil.copy(THRUM, prefix / "bin")
        self.web = prefix / "share/thrum/web"
        for part in ("package", "site"):
            shutil.copytree(ROOT / "runtime/hosts/web" / part, self.web / part)
        (self.web / "package/thrum.wasm").write_bytes(b"\0asm")
        (prefix / "share/thrum/patches").symlink_to(ROOT / "patches")
        self.out = self.folder / "out"

    def export(self, *words, status=0):
        return self.call(self.thrum, "export", "web", "-o", self.out, *words, status=status)

    def catalogue(self):
        return json.loads((self.out / "site.json").read_bytes())

    def ids(self):
        return [patch["id"] for patch in self.catalogue()["patches"]]

    def test_holds_the_page_and_all_that_a_patch_needs(self):
        expected = self.render(self.scene)
        self.export(self.scene)
        self.assertEqual(self.catalogue()["title"], "Crate")
        (patch,) = self.catalogue()["patches"]
        self.assertEqual((patch["kind"], patch["inputs"]), ("one-shot", ["hit", "size", "tone"]))
        for name, place in patch["files"]:
            self.write(f"again/{name}", "").write_bytes((self.out / place).read_bytes())
        shutil.rmtree(self.folder / "parts")
        self.assert_same(self.render(f"again/{patch['path']}"), expected, 0)
        for name in ("index.html", "thrum/site/main.js", "thrum/package/thrum.wasm"):
            self.assertTrue((self.out / name).is_file(), name)

    def test_a_patchs_text_is_only_in_the_catalogue(self):
        text = '</script><b a="1">\\ & \u2028é'
        keys = "".join(f"{key}: '{text}'\n" for key in ("name", "about", "credit"))
        self.export(self.write("odd #1?.yaml", HUM + keys), "--title", text)
        (patch,) = self.catalogue()["patches"]
        self.assertEqual({patch["name"], patch["about"], patch["credit"]}, {text})
        self.assertEqual(self.catalogue()["title"], text)
        page = (self.web / "site/index.html").read_bytes()
        self.assertEqual((self.out / "index.html").read_bytes(), page)

    def test_a_folder_is_a_gallery_without_what_cannot_play(self):
        self.write("game/air/hum.YML", HUM)
        self.write("game/air/broken.yaml", HUM.replace("noise", "nois"))
        self.write("game/.drafts/hum.yaml", HUM)
        (self.folder / "game/air/round").symlink_to("..")
        self.assertRegex(self.export("game").err, r"left out 'air/broken': .*broken.yaml:2:")
        self.assertEqual(self.catalogue()["title"], "game")
        kinds = {patch["id"]: patch["kind"] for patch in self.catalogue()["patches"]}
        self.assertEqual(kinds, {"air/hum": "endless", "crate": "one-shot", "hot": "effect"})

    def test_takes_names_in_the_library_and_keeps_equal_names_apart(self):
        own = self.write("Glass.yaml", KNOBS)
        self.export(own, "impacts/glass", own, "drums")
        self.assertEqual(self.ids()[:3], ["Glass", "glass-2", "drums/crash"])

    def test_a_site_inside_its_folder_is_not_exported_again(self):
        self.out = self.folder / "game/site"
        self.export("game")
        first = files_in(self.out)
        self.export("game")
        self.assertEqual(files_in(self.out), first)

    def test_stores_a_large_file_once(self):
        self.write_audio("long.wav", noise(RATE))
        self.export(*(self.write(f"{name}.yaml", SAMPLE % "long.wav") for name in "ab"))
        places = {dict(patch["files"])["long.wav"] for patch in self.catalogue()["patches"]}
        self.assertEqual([self.out / place for place in places], list(self.out.rglob("*.wav")))

    def test_gives_the_editor_utf_8(self):
        self.write("wide.yaml", "").write_bytes((HUM + "name: Süd\n").encode("utf-16"))
        self.export("wide.yaml")
        stored = (self.out / "patches/wide/wide.yaml").read_bytes()
        self.assertEqual(stored.decode(), HUM + "name: Süd\n")

    def test_refuses_only_sound_that_the_module_cannot_read(self):
        for name, subtype, status in [
            ("a.aiff", "PCM_16", 1),
            ("a.wav", "ULAW", 1),
            ("a.wav", "PCM_24", 0),
            ("a.flac", "PCM_16", 0),
            ("a.ogg", "VORBIS", 0),
        ]:
            soundfile.write(self.folder / name, noise(2000), RATE, subtype)
            result = self.export(self.write("s.yaml", SAMPLE % name), status=status)
            self.assertEqual(f"cannot read the format of '{name}'" in result.err, status == 1)

    def test_bad_input_is_named_and_writes_nothing(self):
        broken = self.write("bad/broken.yaml", HUM.replace("noise", "nois"))
        (self.folder / "empty").mkdir()
        self.assertIn("broken.yaml:2:", self.export(self.scene, broken, status=1).err)
        self.assertIn("no patch that can be played", self.export("bad", status=1).err)
        self.assertIn("'empty' holds no .yaml file", self.export("empty", status=1).err)
        (self.web / "package/thrum.wasm").unlink()
        self.assertIn("scripts/run export web", self.export(self.scene, status=1).err)
        self.assertFalse(self.out.exists())

    def test_replaces_its_own_files_and_no_others(self):
        mine = self.write("out/index.html", "mine")
        self.assertIn("--force", self.export(self.scene, status=1).err)
        self.assertEqual(files_in(self.out), {mine.name: b"mine"})
        self.export(self.scene, "--force")
        self.export(self.effect)
        self.assertEqual(self.ids(), ["hot"])


if __name__ == "__main__":
    unittest.main()
