"""What test_python.py runs once the package is installed."""

import signal
import sys
import threading
import time
import unittest

import numpy as np
import thrum
from support import BURST, EVENTS, FRAMES, KNOBS, RATE, THRUM, Case, noise


class Render(Case):
    def test_gives_the_samples_and_length_of_the_command(self):
        found = thrum.render(self.scene, seed=3, size=2, tone="highpass")
        self.assertEqual(found.dtype, np.float32)
        flags = ["--seed", 3, "--set", "size=2", "--set", "tone=highpass"]
        self.assert_same(found, self.render(self.scene, *flags), 0)
        self.assertEqual(self.call(THRUM, "--version").out, f"thrum {thrum.__version__}\n")

    def test_has_the_library_and_takes_rates_settings_and_endless_patches(self):
        found = thrum.render(
            "impacts/glass", rate=22050, size=np.float32(0.3), settings={"body.pitch": "3 st"}
        )
        flags = ["--rate", 22050, "--set", f"size={np.float32(0.3)}", "--set", "body.pitch=3 st"]
        self.assert_same(found, self.render("impacts/glass", *flags), 0)
        self.assertIn("site-packages", thrum.Patch("impacts/glass").files[0])
        self.assert_same(
            thrum.render("thesis/wind", rate=8000), self.render("thesis/wind", "--rate", 8000), 0
        )

    def test_takes_scores_and_audio_from_files_and_arrays(self):
        found = thrum.render(self.scene, seed=5, score=self.score(EVENTS), duration=FRAMES / RATE)
        self.assert_same(found, self.render_events(5), 0)
        for channels in (1, 2, 3):
            sound = noise(5000, channels)
            path = self.write_audio("in.wav", sound)
            expected = self.render(self.effect, "--input", path)
            for given in (path, sound, sound.squeeze().astype(np.float64)):
                self.assert_same(thrum.render(self.effect, input=given), expected, 0)

    def test_bad_input_raises_with_its_cause(self):
        for arguments, kind, message in [
            ({"siz": 2}, thrum.Error, "did you mean 'size'"),
            ({"size": 9}, thrum.Error, "outside its range"),
            ({"size": float("nan")}, thrum.Error, "size"),
            ({"rate": 5}, thrum.Error, "rate"),
            ({"score": "none.csv"}, thrum.Error, "none.csv"),
            ({"input": noise(9)}, thrum.Error, "no audio input"),
            ({"input": np.zeros(9, np.int16)}, ValueError, "floats"),
            ({"seed": -1}, ValueError, "seed"),
            ({"duration": 0}, ValueError, "duration"),
        ]:
            with self.assertRaisesRegex(kind, message):
                thrum.render(self.scene, **arguments)
        with self.assertRaisesRegex(thrum.Error, "patch.yaml:2:16"):
            thrum.Patch(text="thrum: 1\noutputs: {out: nothing}")
        with self.assertWarnsRegex(UserWarning, "non-finite"):
            thrum.Patch(text="thrum: 1\ninputs: {x: {}}\noutputs: {out: 1 / x}").render(
                duration=0.1
            )

    def test_ctrl_c_ends_a_long_render(self):
        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )

        def main_waits_for_the_render():
            frame = sys._current_frames()[threading.main_thread().ident]
            return threading.active_count() > 2 and frame.f_globals["__package__"] == "thrum"

        def interrupt():
            while not main_waits_for_the_render():
                time.sleep(0.01)
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

        threading.Thread(target=interrupt, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            thrum.render("thesis/rain", duration=80000)
        for thread in set(threading.enumerate()) - {threading.current_thread()}:
            thread.join(300)
            self.assertFalse(thread.is_alive())


class Stream(Case):
    def test_describes_its_patch(self):
        patch = thrum.Stream(self.scene).patch
        self.assertEqual(
            (patch.name, patch.outputs, patch.latency_frames), ("Crate", ("left", "right"), 48)
        )
        self.assertEqual(
            patch.inputs["size"], thrum.Input("size", "number", "", "", 1.25, 0.25, 4, ())
        )
        self.assertEqual(patch.inputs["tone"].options, ("lowpass", "highpass"))

    def test_plays_timed_events_as_a_render_does_and_again_after_a_reset(self):
        stream = thrum.Stream(self.scene, seed=5)
        for _ in range(2):
            for frame, name, value in EVENTS:
                (stream.fire if name == "hit" else stream.set)(name, value, offset=frame)
            found = np.concatenate([stream.process(FRAMES // 50) for _ in range(50)])
            self.assert_same(found, self.render_events(5), 0)
            self.assertFalse(stream.silent)
            stream.process(RATE)
            self.assertTrue(stream.silent)
            stream.reset()

    def test_waits_for_a_generator_unless_it_is_live(self):
        patch, score = self.write_generator(), self.score(BURST)
        expected = self.render(patch, "--seed", 5, "--score", score, "--duration", 0.1)
        self.assert_same(thrum.render(patch, seed=5, score=score, duration=0.1), expected, 0)
        waiting, live = thrum.Stream(patch, seed=5), thrum.Stream(patch, seed=5, live=True)
        for stream in (waiting, live):
            for frame, name, value in BURST:
                (stream.fire if name == "hit" else stream.set)(name, value, offset=frame)
        self.assert_same(waiting.process(len(expected)), expected, 0)
        self.assertGreater(np.abs(live.process(len(expected))).max(), 0.01)
        self.assertEqual(waiting.reused_takes, 0)
        self.assertGreater(live.reused_takes, 0)

    def test_each_note_of_a_chord_has_its_own_voice_and_survives_a_reload(self):
        inputs = "thrum: 1\ninputs: {hit: {type: trigger}, n: {midi: note}, g: {midi: gate}}\n"
        self.write("voice.yaml", inputs + "outputs: {out: n * g}")
        node = "nodes: {v: {type: patch, file: voice.yaml, voices: 4, hit: hit, n: n, g: g}}\n"
        path = self.write("keys.yaml", inputs + node + "outputs: {out: v}")
        stream = thrum.Stream(path)
        for key in (10, 20, 40):
            stream.send_midi((0x90, key, 100), offset=1)
        stream.send_midi((0x80, 20, 0), offset=2)
        self.assertEqual(list(stream.process(3)), [0, 70, 50])
        stream.reload(path)
        stream.send_midi((0x80, 40, 0))
        self.assertEqual(stream.process(2000)[-1], 10)

    def test_presets_are_listed_rendered_and_set(self):
        path = self.write("knobs.yaml", KNOBS)
        self.assertEqual(thrum.render(path, preset="groß", size=3, duration=0.01)[0], 13)
        stream = thrum.Stream(thrum.Patch(path, preset="groß"))
        self.assertEqual(stream.patch.presets["small"], {"size": 2, "kind": 0, "tone": 0})
        stream.set_preset("small", offset=1)
        self.assertEqual(list(stream.process(2)), [14, 2])
        with self.assertRaisesRegex(thrum.Error, "did you mean 'small'"):
            stream.set_preset("smal")

    def test_takes_audio_glides_midi_and_edits(self):
        text = "thrum: 1\ninputs: {x: {type: audio}, y: {min: 0, max: 127, midi: note}}\n"
        text += "outputs: {out: x + y}"
        stream = thrum.Stream(thrum.Patch(text=text))
        stream.set("y", 4, glide_frames=2)
        stream.send_midi((0x90, 60, 1), offset=3)
        self.assertEqual(list(stream.process(4, np.ones(4))), [1, 3, 5, 61])
        stream.reload(thrum.Patch(text=text.replace("x + y", "2 * y")))
        self.assertEqual(stream.process(2000)[-1], 120)
        with self.assertRaisesRegex(ValueError, "3 frames of 1 channels"):
            stream.process(3, np.ones(4))
        with self.assertRaisesRegex(thrum.Error, "not trigger"):
            stream.fire("y")
        with self.assertRaises(thrum.Error):
            stream.set("y", float("nan"))


if __name__ == "__main__":
    unittest.main()
