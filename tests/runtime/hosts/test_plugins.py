"""thrum export vst3 and thrum export clap, in plugin_host/. The cases also run under Wine."""

import json
import shutil
import unittest
from pathlib import Path

import numpy as np
from plugin_support import ORGAN, PIPE, TUNE, Host, Refused, midi_file
from support import BUILD, GENERATOR, KNOBS, RATE, ROOT, SCENE, THRUM, Case, files_in, noise, read

BELL = """\
thrum: 1
inputs:
  hit: {type: trigger}
  ring: {default: 100 ms, min: 50 ms, max: 500 ms}
  hum: {min: 0, max: 1}
nodes:
  air: {type: noise}
  fall: {type: envelope, trigger: hit, attack: 1 ms, decay: ring}
outputs: {out: air * fall + air * hum}
"""
LIMITER = """\
thrum: 1
inputs: {in: {type: audio}}
nodes: {safe: {type: limiter, left: in, lookahead: 2 ms}}
outputs: {out: safe.left}
"""


class Cases:
    """For a subclass of Case that names a format and a platform."""

    def setUp(self):
        super().setUp()
        self.host = Host(self.host_command, self.native)
        self.addCleanup(self.host.close)

    def thrum(self, *words, status=0):
        words = [self.native(word) if isinstance(word, Path) else word for word in words]
        return self.call(*self.thrum_command, *words, status=status)

    def render(self, patch, *flags):
        self.thrum("render", patch, "-o", "rendered.wav", *flags)
        return read(self.folder / "rendered.wav")

    def export(self, patch, *flags, to="out", status=0):
        return self.thrum("export", self.format, patch, "-o", to, *flags, status=status)

    def path(self, stem, folder="out"):
        return self.folder / folder / f"{stem}.{self.format}"

    def binary(self, stem):
        path = self.path(stem)
        return path if path.is_file() else next(path.glob("Contents/*-*/*"))

    def open(self, patch):
        self.export(patch)
        return self.host.open(self.path(patch.stem))

    def organ(self):
        self.write("pipe.yaml", PIPE)
        return self.write("organ.yaml", ORGAN)

    def test_parameters_have_names_ranges_and_units(self):
        organ, crate = self.open(self.organ()), self.open(self.scene)
        self.assertEqual((organ.name, organ.ports, crate.ports), ("Organ", (0, 1, 1), (0, 2, 1)))
        self.assertEqual(organ.kind, self.instrument)
        self.assertNotEqual(organ.id, crate.id)
        self.assertEqual(
            organ.texts(),
            {"hit": "off", "pitch": "440 Hz", "held": "0", "level": "0.50119 x", "seed": "0"},
        )
        self.assertEqual(
            {name: tuple(vars(each).values())[1:] for name, each in crate.parameters.items()},
            {
                "hit": (0, 1, 0, 1, 1),
                "size": (0.25, 4, 1.25, 0, 1),
                "tone": (0, 1, 0, 1, 1),
                "seed": (0, 9999, 0, 1, 1),
            },
        )
        typed = [("pitch", "1.5 kHz", 1500), ("pitch", "1", 20), ("level", "-20 dB", 0.1)]
        for name, text, value in typed + [("level", "0.25 x", 0.25), ("seed", "9998", 9998)]:
            self.assertAlmostEqual(organ.parse(name, text), value)
        self.assertEqual(crate.parse("tone", "highpass"), 1)
        for text in ("high", "3 s", "3 apples", ""):
            self.assertRaises(Refused, organ.parse, "pitch", text)

    def test_gives_the_samples_of_render_when_moved_and_with_the_sources_gone(self):
        # Numbers glide while the patch sounds, and jump while it is silent.
        rows = "0,size,2,\n0,hit,1,\n0.1,size,3,10 ms\n0.1,tone,highpass,\n0.125,hit,1,\n"
        score = self.write("score.csv", rows + "3,size,0.75,\n3,hit,1,\n")
        expected = self.render(self.scene, "--seed", 5, "--score", score, "--duration", 3.25)
        self.export(self.scene, to="made")
        (self.folder / "out").mkdir()
        self.path("crate", "made").rename(self.path("crate"))
        for folder in ("made", "game", "parts"):
            shutil.rmtree(self.folder / folder)
        events = [(0, "size", 2), (0, "hit", 1), (0, "seed", 5), (4800, "size", 3)]
        events += [(4800, "tone", 1), (5000, "hit", 0), (6000, "hit", 1), (6001, "hit", 1)]
        events += [(144_000, "size", 0.75), (144_000, "note", 3, 60, 1)]
        for block in (4096, 333):
            crate = self.host.open(self.path("crate")).activate()
            self.assert_same(crate.play(156_000, events, block=block), expected)

    def test_notes_have_voices_bends_the_pedal_and_controllers(self):
        organ = self.open(self.organ()).activate()
        (self.folder / "tune.mid").write_bytes(midi_file(TUNE))
        expected = self.render("organ.yaml", "--score", "tune.mid", "--duration", 0.5)
        self.assert_same(organ.play(24000, TUNE), expected)
        self.assertEqual(organ.texts()["level"], "0.7874 x")
        saved = self.host.open(self.path("organ")).load(organ.save())
        self.assertEqual(saved.texts(), organ.texts())

        # Again from the start, with the format's own notes.
        organ.edit(level=10 ** (-6 / 20)).ask("reset")
        notes = [
            (frame, "note", status & 15, a, b / 127) if status < 0xA0 else (frame, status, a, b)
            for frame, status, a, b in TUNE
        ]
        self.assert_same(organ.play(24000, notes, block=64), expected)

    def test_an_effect_works_in_place_at_each_rate_and_reports_its_latency(self):
        limiter = self.open(self.write("limiter.yaml", LIMITER))
        hot = self.open(self.effect).edit(drive=4)
        self.assertEqual((hot.kind, hot.ports), (self.effect_kind, (2, 2, 0)))
        for rate in (44100, 96000):
            sound = noise(rate // 10, 2)
            flags = ["--input", self.write_audio("in.wav", sound, rate), "--rate", rate]
            expected = self.render(self.effect, *flags, "--set", "drive=4", "--duration", 0.1)
            self.assert_same(hot.activate(rate).play(len(sound), sound=sound), expected)
            latency = limiter.activate(rate).timing()[0]
            click = np.eye(1000, 1) / 2
            self.assertEqual(np.argmax(limiter.play(1000, sound=click)), latency)
            self.assertEqual(latency, round(0.002 * rate))
        with self.assertRaisesRegex(Refused, "the rate must be 8000 to 192000 Hz"):
            hot.activate(384_000)
        self.assert_same(hot.activate(96000).play(len(sound), sound=sound), expected)

    def test_the_tail_covers_the_longest_ring_and_is_endless_while_the_patch_is(self):
        bell = self.open(self.write("bell.yaml", BELL))
        longest = len(self.render("bell.yaml", "--set", "ring=0.5", "--rate", 96000))
        tail = bell.activate(96000).timing()[1]
        self.assertTrue(longest <= tail < 1.5 * longest, (longest, tail))
        for hum, expected in ((0.5, -1), (0, tail)):
            bell.play(100, [(0, "hum", hum)])
            self.assertEqual(bell.timing()[1], expected)
        hiss = self.write("hiss.yaml", BELL.replace("hum: {", "hum: {default: 1, "))
        self.assertEqual(self.open(hiss).timing()[1], -1)

    def test_presets_set_the_parameters_and_later_edits_are_kept(self):
        knobs = self.open(self.write("knobs.yaml", KNOBS.replace("size: 2}", "size: 2, tone: 50}")))
        self.assertEqual(knobs.presets, ["(default)", "groß", "small"])
        self.assertEqual(knobs.edit(preset=1).texts()["kind"], "tin")
        self.assertEqual(knobs.activate().play(64)[0], 14)
        self.assertEqual(knobs.changed, {"size": 4, "kind": 1, "tone": 0})
        self.assertEqual(knobs.play(1000, [(10, "preset", 2)])[-1], 52)
        self.assertEqual(knobs.changed, {"size": 2, "kind": 0, "tone": 50})
        knobs.edit(size=3)
        again = self.host.open(self.path("knobs")).load(knobs.save()).activate()
        self.assertEqual(again.texts()["preset"], "small")
        self.assertEqual(again.play(64, [(0, "preset", 2)])[-1], 53)
        self.assertEqual(again.edit(preset=0).play(1000)[-1], 1)

    def test_a_state_brings_back_the_sound_and_fires_nothing(self):
        first = self.open(self.scene).activate()
        first.play(1000, [(0, "seed", 7), (0, "size", 2.1), (0, "tone", 1), (0, "hit", 1)])
        flags = ["--seed", 7, "--set", "size=2.1", "--set", "tone=highpass", "--duration", 0.25]
        expected = self.render(self.scene, *flags, "--score", self.score([(500, "hit", 1)]))
        inactive = self.host.open(self.path("crate")).load(first.save() + b"more").activate()
        active = self.host.open(self.path("crate")).activate().load(first.save())
        for crate in (inactive, active):
            self.assertEqual(crate.texts(), first.texts())
            self.assert_same(crate.play(12000, [(0, "hit", 1), (500, 0x90, 60, 127)]), expected)
        for damaged in (b"", b"\0", b"other\0", first.save()[:-9], bytes(range(1, 256)) * 9):
            with self.assertRaisesRegex(Refused, "state is damaged"):
                active.load(damaged)
        self.assertEqual(active.texts(), first.texts())

    def test_ids_and_states_outlive_an_edit_and_an_open_instance_plays_on(self):
        old = self.open(self.write("knobs.yaml", KNOBS)).edit(size=3, kind=1, tone=0.5)
        state = old.save()
        if self.replaces_loaded_binaries:
            self.assertEqual(old.activate().play(64)[0], 13.5)
        else:
            old.ask("close")
        edited = KNOBS.replace("  hit: {type: trigger}", "  seed: {default: 100, min: 0, max: 200}")
        edited = edited.replace("  tone: {default: 0}\n", "").replace("tone +", "seed +")
        edited = edited.replace("[wood, tin]", "[wood, clay, tin]").replace("max: 8", "max: 9")
        new = self.open(self.write("knobs.yaml", edited))
        self.assertEqual(new.id, old.id)
        self.assertEqual(list(new.parameters), ["seed", "size", "kind", "key", "seed_", "preset"])
        for name in ("size", "kind", "key", "preset"):
            self.assertEqual(new.parameters[name].id, old.parameters[name].id)
        self.assertEqual(new.load(state).activate().play(64)[0], 123)
        if self.replaces_loaded_binaries:
            self.assertEqual(old.activate(44100).play(64)[0], 13.5)

    def test_sessions_of_this_release_find_the_plugin_and_its_parameters(self):
        exported = self.export(self.write("knobs.yaml", KNOBS), "--id", "com.studio.knobs")
        self.assertEqual(exported.out.strip(), "com.studio.knobs")
        knobs = self.host.open(self.path("knobs"))
        self.assertEqual(knobs.id, self.studio_id)
        ids = [knobs.parameters[name].id for name in ("size", "seed", "preset")]
        self.assertEqual(ids, [1041962883, 0, 1])
        knobs.load(b"thrum state 1\nsize=2.5\nkind=tin\n@seed=12\n@preset=small\n\0")
        self.assertEqual(" ".join(knobs.texts().values()), "off 2.5 tin 0 0 12 small")

    def test_an_event_on_every_frame_loses_nothing(self):
        knobs = self.open(self.write("knobs.yaml", KNOBS)).activate()
        events = [(frame, "kind", frame % 2) for frame in range(600)]
        events += [(600, "note", 0, i % 100, 1) for i in range(300)]
        played = knobs.play(700, events, block=4096)
        self.assertEqual(list(played), [1, 11] * 300 + [110] * 100)

    def test_a_generator_plays_in_real_time_and_is_waited_for_in_a_bounce(self):
        model = ROOT / "tests/frozen/v1/training/wavegan.safetensors"
        shutil.copy(model, self.folder / "parts/generator.safetensors")
        patch = self.write("game/takes.yaml", GENERATOR)
        takes = self.open(patch).activate()
        first = self.render(patch, "--duration", 0.1)
        self.assert_same(takes.play(4800, [(0, "note", 0, 60, 1)]), first)
        hits = [(48 * i, "hit", 1) for i in range(9)]
        burst = self.render(patch, "--seed", 7, "--score", self.score(hits), "--duration", 0.1)
        takes.activate(offline=True).edit(seed=7)
        self.assert_same(takes.play(4800, [(at, 0x90, 60, 127) for at, _, _ in hits]), burst)

    def test_names_stay_text_and_are_cut_between_characters(self):
        name = 'A "crate"\n' + "𠮷" * 70
        text = SCENE.replace("Crate", json.dumps(name, ensure_ascii=False))
        text = text.replace("inputs:", 'inputs:\n  größe: {type: choice, options: [a, "b=\\n音"]}')
        crate = self.open(self.write("game/効果 #1.yaml", text)).edit(größe=1)
        self.assertGreater(len(crate.name), 30)
        self.assertTrue(name.replace("\n", "_").startswith(crate.name), crate.name)
        again = self.host.open(self.path("効果 #1")).load(crate.save())
        self.assertEqual(again.texts()["größe"], "b=_音")

    def test_a_damaged_plugin_is_refused_and_the_host_lives(self):
        self.export(self.scene)
        binary = self.binary("crate")
        whole = binary.read_bytes()
        for damaged, cause in (
            (whole.replace(b"type: limiter", b"type: limitex"), "limitex"),
            (whole[:-1], "missing or damaged"),
            (whole[:-30] + b"9" + whole[-29:], "missing or damaged"),
        ):
            binary.unlink()
            binary.write_bytes(damaged)
            with self.assertRaisesRegex(Refused, cause):
                self.host.open(self.path("crate"))

    def test_an_export_has_its_notices_and_replaces_no_other_plugin(self):
        first = self.export(self.scene).out
        (notices,) = (self.folder / "out").rglob("*licences*.txt")
        for holder in ("Thrum", "Filipe Coelho", "Alexandre Bique"):
            self.assertIn(holder, notices.read_text())
        self.assertEqual(self.export(self.scene, to=f"named.{self.format}").out, first)
        self.assertEqual(self.host.open(self.path("named", ".")).name, "Crate")

        other = self.write("game/crate.yaml", SCENE.replace("Crate", "Barrel"))
        self.assertNotEqual(self.export(other, to="elsewhere").out, first)
        before = files_in(self.folder)
        self.assertIn("is the plug-in 'Crate'", self.export(other, status=1).err)
        self.export(other, "--id", "a b", status=2)
        self.assertEqual(files_in(self.folder), before)
        self.assertEqual(self.export(other, "--force").out, first)


class Vst3Cases(Cases):
    format = "vst3"
    instrument, effect_kind = "Instrument|Synth", "Fx"
    studio_id = "A429E1BD217DD070346938E41E3BDDEE"

    def test_a_point_just_past_a_block_acts_on_the_next_frame(self):
        knobs = self.open(self.write("knobs.yaml", KNOBS)).activate()
        self.assertEqual(list(knobs.play(3, [(3, "kind", 1)])), [1, 1, 1])
        self.assertEqual(list(knobs.play(2)), [11, 11])

    def test_mono_and_stereo_fit_either_track(self):
        half = "thrum: 1\ninputs: {in: {type: audio}}\noutputs: {out: in / 2}"
        mono, stereo = self.open(self.write("half.yaml", half)), self.open(self.effect)
        self.assertRaises(Refused, mono.ask, "channels", 2, 6)
        self.assertRaises(Refused, stereo.ask, "channels", 2, 1)
        for track, patch, channels in ((mono, "half.yaml", 2), (stereo, self.effect, 1)):
            track.ask("channels", channels, 2)
            sound = noise(4800, channels)
            flags = ["--input", self.write_audio("in.wav", sound), "--duration", 0.1]
            expected = self.render(patch, *flags).reshape(4800, -1) * np.ones(2)
            self.assert_same(track.activate().play(4800, sound=sound), expected)


class ClapCases(Cases):
    format = "clap"
    instrument, effect_kind = "instrument", "audio-effect"
    studio_id = "com.studio.knobs"

    def test_sleeps_until_a_note_an_edit_or_a_state_wakes_it(self):
        bell = self.open(self.write("bell.yaml", BELL)).activate()
        score = self.score([(0, "hit", 1), (100_001, "hit", 1)])
        expected = self.render("bell.yaml", "--score", score, "--duration", 4)
        notes = [(0, 0x90, 60, 127), (100_001, 0x90, 60, 127)]
        self.assert_same(bell.play(4 * RATE, notes, block=512, may_sleep=True), expected)
        self.assertGreater(bell.blocks_slept, 100)
        humming = bell.edit(hum=1).save()
        self.assertGreater(np.abs(bell.play(1000, may_sleep=True)).max(), 0.1)
        bell.edit(hum=0).play(2 * RATE, may_sleep=True)
        self.assertGreater(bell.blocks_slept, 0)
        self.assertGreater(np.abs(bell.load(humming).play(1000, may_sleep=True)).max(), 0.1)

    def test_a_note_off_may_match_every_key_or_channel(self):
        gate = "thrum: 1\ninputs: {held: {min: 0, max: 1, midi: gate}}\noutputs: {out: held}"
        notes = [(1, 2, 60, 1), (1, 2, 61, 1), (2, 3, -1, 0), (3, 2, -1, 0)]
        notes += [(4, 5, 60, 1), (5, -1, 61, 0), (6, -1, 60, 0)]
        events = [(frame, "note", *rest) for frame, *rest in notes]
        played = self.open(self.write("gate.yaml", gate)).activate().play(7, events)
        self.assertEqual(list(played), [0, 1, 1, 0, 1, 1, 0])


class OnLinux:
    thrum_command = [THRUM]
    host_command = [BUILD / "bin/host_plugin"]
    replaces_loaded_binaries = True
    native = staticmethod(str)

    def test_the_binary_exports_only_its_entry_points(self):
        self.export(self.scene)
        self.assertEqual(self.exports_of(self.binary("crate")), self.entry_points)
        if "THRUM_SOURCES:PATH=\n" not in (BUILD / "CMakeCache.txt").read_text():
            check = ROOT / "tests/cross/check_library.py"
            self.call("/usr/bin/python3", check, self.binary("crate"))
            self.assertIn("Xiph", next(self.folder.glob("out/**/*licences*.txt")).read_text())


class Clap(OnLinux, ClapCases, Case):
    entry_points = {"clap_entry"}


class Vst3(OnLinux, Vst3Cases, Case):
    entry_points = {"GetPluginFactory", "ModuleEntry", "ModuleExit"}

    def test_one_folder_holds_the_same_patch_for_both_platforms(self):
        prefix = self.plain_folder / "prefix"
        no_windows = shutil.ignore_patterns("*.dll")
        shutil.copytree(BUILD / "lib/thrum", prefix / "lib/thrum", ignore=no_windows)
        (prefix / "share/thrum/patches").mkdir(parents=True)
        self.thrum_command = [shutil.copy(THRUM, prefix)]
        refusal = self.export(self.scene, "--platform", "windows", status=1)
        self.assertIn("thrum-vst3.dll is not installed", refusal.err)
        (prefix / "lib/thrum/thrum-vst3.dll").write_bytes(b"MZ")
        (prefix / "lib/thrum/licences-windows.txt").write_text("MinGW")

        first = self.export(self.scene).out
        for platform, freq in (("windows", b"1234"), ("linux", b"2345")):
            self.write("game/crate.yaml", SCENE.replace("900", freq.decode()))
            self.assertEqual(self.export(self.scene, "--platform", platform).out, first)
            files = files_in(self.path("crate") / "Contents")
            package = files["x86_64-win/crate.vst3"].removeprefix(b"MZ")
            self.assertIn(b"freq: " + freq, package)
            self.assertTrue(files["x86_64-linux/crate.so"].endswith(package))
            self.assertEqual(files["Resources/licences-windows.txt"], b"MinGW")


if __name__ == "__main__":
    unittest.main()
