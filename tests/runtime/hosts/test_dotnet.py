"""The C# binding and the Unity package, under Mono with a stand-in for Unity."""

import json
import re
import tarfile
import unittest

import numpy as np
from support import BUILD, EVENTS, FRAMES, KNOBS, ROOT, Case

PACKAGE = ROOT / "runtime/hosts/dotnet"
TESTS = ROOT / "tests/runtime/hosts/dotnet"


class Mono(Case):
    def compile(self, *words):
        self.call("mcs", "-warnaserror", "-codepage:utf8", *words, cwd=self.plain_folder)

    def run_case(self, name, *arguments):
        self.write("game/knobs.yaml", KNOBS)
        self.compile("-out:cases.exe", *PACKAGE.rglob("*.cs"), *TESTS.glob("*.cs"))
        command = ["mono", self.plain_folder / "cases.exe", name, self.folder / "game", *arguments]
        result = self.call(*command, env={"LD_LIBRARY_PATH": BUILD / "lib", "LC_ALL": "C.UTF-8"})
        return np.frombuffer(result.stdout, "f4").reshape(-1, 2)

    def test_the_binding_compiles_without_unity(self):
        self.compile("-target:library", "-out:a.dll", *(PACKAGE / "Runtime/Binding").glob("*.cs"))

    def test_events_give_the_samples_of_render(self):
        found = self.run_case("Events", FRAMES, *(word for event in EVENTS for word in event))
        self.assert_same(found, self.render_events(5))

    def test_the_binding_describes_plays_and_explains(self):
        self.run_case("Binding")

    def test_the_component_plays_at_the_sources_volume_and_pan(self):
        expected = self.render(self.scene, "--seed", 7, "--set", "size=2", "--duration", 0.2)
        self.assert_same(self.run_case("Component"), expected * [0.5, 0.25])

    def test_a_patch_with_audio_inputs_is_an_effect_on_the_clip(self):
        sound = self.write_audio("in.wav", np.outer(np.arange(4800) % 100 / 200, [1, -0.5]))
        expected = self.render(self.effect, "--input", sound, "--duration", 0.1)
        self.assert_same(self.run_case("Effect"), expected)

    def test_the_component_survives_culling_new_devices_reloads_and_a_missing_patch(self):
        self.run_case("Lifetime")

    def test_the_inspector_shows_and_sets_presets_and_inputs(self):
        self.run_case("Inspector")

    def test_playing_makes_no_garbage(self):
        self.run_case("Garbage")


class Package(Case):
    def pack(self, status=0):
        return self.call(ROOT / "scripts/unity", "--builds", self.folder, "out", status=status)

    def test_holds_the_libraries_that_were_built_and_a_meta_for_every_file(self):
        self.assertIn("no native library", self.pack(status=1).err)
        self.write("build-windows/bin/thrum.dll", "for Windows")
        self.write("build-arm64/lib/libthrum.so.0", "for ARM")
        (self.folder / "build-arm64/lib/libthrum.so").symlink_to("libthrum.so.0")
        result = self.pack()
        self.assertIn("scripts/cross portable", result.err)
        with tarfile.open(self.folder / result.out.strip()) as archive:
            names = set(archive.getnames()) - {"package"}
            files = {m.name: archive.extractfile(m).read().decode() for m in archive if m.isfile()}

        self.assertEqual(files["package/Plugins/Linux/ARM64/libthrum.so"], "for ARM")
        self.assertIn("Win64", files["package/Plugins/Windows/x86_64/thrum.dll.meta"])
        version = json.loads(files["package/package.json"])["version"]
        self.assertEqual(self.call(BUILD / "bin/thrum", "--version").out, f"thrum {version}\n")
        metas = {name for name in names if name.endswith(".meta")}
        self.assertEqual({name + ".meta" for name in names - metas}, metas)
        guids = {re.search("guid: ([0-9a-f]{32})\n", files[name])[1] for name in metas}
        self.assertEqual(len(guids), len(metas))


if __name__ == "__main__":
    unittest.main()
