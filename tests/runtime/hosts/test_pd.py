"""thrum~ in pd -batch."""

import unittest

from support import BUILD, BURST, EVENTS, FRAMES, KNOBS, RATE, Case, noise, read

EXTRA = BUILD / "lib/pd/extra"


class Pd(Case):
    def play(self, arguments, cues, frames, block="", sound=None, env=None):
        """Sends thrum~ each (milliseconds, message). Returns its outputs, and what Pd printed."""
        inputs = f"read -resize {sound} in0 in1" if sound else "read"
        end = 1000 * frames / RATE + 200
        boxes = ["obj 0 0 thrum~ " + arguments, "obj 0 0 r thrum", "obj 0 0 print finished"]
        wires = [(1, 0, 0, 0), (0, 2, 2, 0)]

        def add(*chain):
            for index, box in enumerate(chain):
                boxes.append(box[:4] + "0 0 " + box[4:])
                wires.extend([(len(boxes) - 2, 0, len(boxes) - 1, 0)] if index else [])
            return len(boxes) - 1

        for channel in (0, 1):
            add(f"obj table out{channel} {frames}")
            wires.append((0, channel, add("obj r start", f"obj tabwrite~ out{channel}"), 0))
            if sound:
                add(f"obj table in{channel}")
                wires.append((add("obj r start", f"obj tabplay~ in{channel}"), 0, 0, channel))
        if sound:
            add("obj r load", f"msg {inputs}", "obj soundfiler")
        if block:
            add("obj " + block)
        for milliseconds, message in cues:
            add("obj r start", f"obj delay {milliseconds}", f"msg \\; thrum {message}")
        add(
            "obj r start",
            f"obj delay {end}",
            f"msg write -bytes 4 -rate {RATE} pd.wav out0 out1",
            "obj soundfiler",
        )
        add("obj r start", f"obj delay {end + 10}", "msg \\; pd quit")
        add(
            "obj loadbang",
            "msg " + ("\\; load bang " if sound else "") + "\\; pd dsp 1 \\; start bang",
        )
        lines = ["#N canvas 0 0 400 400 12"] + [f"#X {box}" for box in boxes]
        lines += ["#X connect %d %d %d %d" % wire for wire in wires]
        patch = self.write("game/test.pd", "".join(line + ";\n" for line in lines))
        result = self.pd(EXTRA, patch, "-r", RATE, env=env)
        return read(self.folder / "game/pd.wav"), result.err

    def cues(self, events=EVENTS):
        """Those of one frame go in one message box, to keep their order."""
        messages = {}
        for frame, name, value in events:
            messages.setdefault(1000 * frame / RATE, []).append(f"{name} {value}")
        return [(time, " \\; thrum ".join(words)) for time, words in messages.items()]

    def test_messages_fall_on_their_samples_as_in_a_render(self):
        found, printed = self.play("crate.yaml -seed 5", self.cues(), FRAMES, env=self.german())
        self.assert_same(found, self.render_events(5))
        self.assertEqual(printed.count("finished: bang"), 2)

    def test_messages_fall_on_their_samples_in_blocks_shorter_than_a_tick(self):
        events = [(5, "hit", 1), (60, "size", 2), (60, "hit", 1), (970, "hit", 1), (1020, "hit", 1)]
        expected = self.render(self.scene, "--score", self.score(events), "--duration", 0.05)
        for size in (1, 8, 32):
            found, _ = self.play("crate.yaml", self.cues(events), len(expected), f"block~ {size}")
            self.assert_same(found, expected)

    def test_takes_presets_and_bends(self):
        self.write("game/knobs.yaml", KNOBS.replace("{out:", "{left: 0, right:"))
        cues = [(1, "preset small"), (2, "note 60 100"), (3, "bend 0"), (4, "preset smal")]
        found, printed = self.play("knobs.yaml -preset groß", cues, 960)
        self.assertEqual(list(found[[47, 48, 96, 959], 1]), [14, 2, 62, 60])
        self.assertIn("did you mean 'small'", printed)

    def test_bang_fires_the_triggers_and_seed_starts_afresh(self):
        cues = [(0, "size 3 \\; thrum seed 9 \\; thrum set size 2 \\; thrum bang")]
        expected = self.render(self.scene, "--seed", 9, "--set", "size=2", "--duration", 0.2)
        self.assert_same(self.play("crate.yaml", cues, len(expected))[0], expected)

    def test_a_generator_waits_in_batch_and_otherwise_counts_reused_takes(self):
        flags = ["--seed", 5, "--score", self.score(BURST), "--duration", 1.1]
        expected = self.render(self.write_generator(), *flags)
        found, printed = self.play("takes.yaml -seed 5", self.cues(BURST), len(expected))
        self.assert_same(found, expected)
        self.assertNotIn("reused", printed)
        live = self.cues([(0, "offline", 0)] + BURST)
        self.assertIn("takes reused so far", self.play("takes.yaml", live, len(expected))[1])

    def test_a_patch_with_audio_inputs_is_an_effect(self):
        sound = self.write_audio("game/in.wav", noise(6400, 2))
        expected = self.render(self.effect, "--input", sound, "--set", "drive=4", "--duration", 0.1)
        found, _ = self.play("hot.yaml", [(0, "drive 4")], len(expected), sound="in.wav")
        self.assert_same(found, expected)

    def test_an_empty_object_opens_a_patch_and_takes_notes(self):
        expected = self.render(self.scene, "--duration", 0.2)
        found, _ = self.play("", [(0, "open crate.yaml \\; thrum note 60 127")], len(expected))
        self.assert_same(found, expected)

    def test_mistakes_are_printed_and_the_sound_goes_on(self):
        self.write("game/broken.yaml", "thrum: 1\noutputs: {out: nothing}\n")
        mistakes = {
            "siz 1": "did you mean 'size'",
            "tone dull": "no option 'dull'",
            "hit -1": "expected a velocity",
            "note 200": "expected note PITCH VELOCITY",
            "open broken.yaml": "broken.yaml:2:16",
            "print": "size: 1.25 (0.25 to 4)",
            "reload": "",
        }
        cues = [(0, "bang")] + [(10 + i, message) for i, message in enumerate(mistakes)]
        expected = self.render(self.scene, "--duration", 0.2)
        found, printed = self.play("crate.yaml", cues, len(expected))
        self.assert_same(found, expected)
        for message in mistakes.values():
            self.assertIn(message, printed)
        self.assertIn("broken.yaml:2:16", self.play("broken.yaml", [], 64)[1])

    def test_exports_only_its_entry_point(self):
        self.assertEqual(self.exports_of(EXTRA / "thrum~/thrum~.pd_linux"), {"thrum_tilde_setup"})


if __name__ == "__main__":
    unittest.main()
