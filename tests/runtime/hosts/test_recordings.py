"""Recordings as people save them, in the players, the fits and training."""

import os
import re
import subprocess
import unittest

import numpy as np
import soundfile

from support import BUILD, RATE, RECORDINGS, THRUM, Case, noise

FORMATS = RECORDINGS / "formats"
TINY_TRAINING = "--steps 1 --width 16 --bands 64 --chunk 4096 --threads 1".split()


def decode_elsewhere(path, channels):
    """With FFmpeg, which shares no decoder with libsndfile. It lacks RIFX, which is read here."""
    data = path.read_bytes()
    if data.startswith(b"RIFX"):
        is_float = data[20:22] == b"\0\3"
        samples = np.frombuffer(data[data.index(b"data") + 8:], ">f4" if is_float else ">i4")
        return samples.reshape(-1, channels) / (1 if is_float else 2**31)
    command = ["ffmpeg", "-v", "quiet", "-i", path, "-f", "f32le", "-"]
    return np.frombuffer(subprocess.check_output(command), "f4").reshape(-1, channels)


def bell():
    time = np.arange(RATE // 4) / RATE
    return sum(0.25 * np.sin(2 * np.pi * hz * time) * np.exp(-30 * time) for hz in (700, 1900))


class Recordings(Case):
    def formats(self):
        if not FORMATS.is_dir():
            self.assertNotIn("CI", os.environ, "CI must have the recordings")
            self.skipTest("no recordings: set THRUM_RECORDINGS")
        return sorted(FORMATS.iterdir())

    def assert_plays(self, path, expected, rate, within):
        """In a player for each channel, and as the input of a render."""
        channels = range(1, expected.shape[1] + 1)
        text = "thrum: 1\ninputs:\n" + "".join(f"  i{c}: {{type: audio}}\n" for c in channels)
        text += "nodes:\n"
        for c in channels:
            text += f"  p{c}: {{type: sample_player, file: '{path}', channel: {c}}}\n"
        text += "outputs:\n" + "".join(f"  {x}{c}: {x}{c}\n" for x in "pi" for c in channels)
        flags = ["--rate", rate, "--input", path, "--duration", len(expected) / rate + 1]
        expected = np.pad(np.tile(expected, 2), [(0, rate), (0, 0)])
        self.assert_same(self.render(self.write("play.yaml", text), *flags), expected, within)

    def test_every_format_plays_as_another_decoder_reads_it(self):
        for path in self.formats():
            with self.subTest(path.name):
                info = soundfile.info(path)
                # ADPCM decoders round their steps differently.
                within = 2e-3 if info.subtype == "IMA_ADPCM" else 1e-5
                expected = decode_elsewhere(path, info.channels)
                self.assert_plays(path, expected, info.samplerate, within)

    def test_an_mp3_that_does_not_give_its_length_plays_to_its_end(self):
        # The bit rate falls after the first frames, so a guess from them is far too short.
        sound = np.concatenate([noise(RATE // 4)[:, 0], np.zeros(RATE), bell()])
        self.write_audio("sound.wav", sound)
        flags = ["-q:a", 2, "-write_xing", 0, "-write_id3v1", 1, "-metadata", "title=Bell"]
        self.call("ffmpeg", "-i", "sound.wav", *flags, "sound.mp3")
        path = self.folder / "sound.mp3"
        self.assert_plays(path, decode_elsewhere(path, 1), RATE, 1e-5)

    def test_files_written_to_a_pipe_play_whole(self):
        self.write_audio("bell.wav", bell())
        for kind in ("wav", "flac"):
            path = self.folder / f"piped.{kind}"
            path.write_bytes(self.call("ffmpeg", "-i", "bell.wav", "-f", kind, "-").stdout)
            self.assert_plays(path, bell()[:, None], RATE, 1e-4)

    def test_many_channels_offset_silence_and_over_range_play_untouched(self):
        sound = np.pad(8 * noise(500, 24) + 0.25, [(300, 0), (0, 0)])
        self.assert_plays(self.write_audio("Prise n° 2 (é)/音 A.WAV", sound), sound, RATE, 1e-5)

    def test_a_fit_finds_the_same_modes_however_the_hit_was_saved(self):
        forms = {
            "clean": bell(),
            "channels": np.tile(bell()[:, None], 24),
            "opposed": np.stack([bell(), -bell()], 1),
            "offset": bell() + 0.3,
            "late": np.pad(bell(), (RATE, 0)),
            "hot": 8 * bell(),
            "integers": 32768 * bell(),
        }
        for name, sound in forms.items():
            with self.subTest(name):
                path = self.write_audio(f"Prise n° 2 (é)/{name}.WAV", sound)
                self.call(THRUM, "fit", "modal", path, "--modes", 2, "-o", "fit.yaml")
                text = (self.folder / "fit.yaml").read_text()
                found = sorted(float(hz) for hz in re.findall(r"- \{freq: ([\d.]+)", text))
                np.testing.assert_allclose(found, [700, 1900], atol=1)

    def test_varied_takes_start_on_time_with_no_offset_and_at_a_playable_level(self):
        self.write_audio("take.wav", 32768 * (np.pad(bell(), (RATE, 0)) + 0.3))
        for method in ("velvet", "dictionary"):
            with self.subTest(method):
                self.call(THRUM, "fit", method, "take.wav", "-o", "fit.yaml")
                sound = self.render("fit.yaml", "--duration", 0.2)
                self.assertTrue(0.3 < abs(sound[: RATE // 50]).max() < 3)
                self.assertLess(abs(sound.mean()), 0.003)

    def test_a_render_does_not_replace_the_recording_that_was_fitted(self):
        self.write_audio("bell.wav", bell())
        recording = (self.folder / "bell.wav").read_bytes()
        (self.folder / "sub").mkdir()
        for patch in ("bell.yaml", "sub/bell.yaml"):
            self.call(THRUM, "fit", "velvet", "bell.wav", "-o", patch)
            self.assertIn("wrote bell-render.wav", self.call(THRUM, "render", patch).err)
            self.assertEqual((self.folder / "bell.wav").read_bytes(), recording)

    def test_fits_and_training_pass_over_stray_files(self):
        for name in ("a.WAV", "é 音/b.Wav"):
            self.write_audio(f"takes/{name}", bell())
        for name in (".DS_Store", "._a.WAV", "__MACOSX/._b.wav", "Thumbs.db", "a.WAV.asd", "c.wav"):
            self.write(f"takes/{name}", "not a sound")
        os.mkfifo(self.folder / "takes/pipe.wav")
        commands = [["fit", "concatenative"], ["fit", "sms"]]
        if (BUILD / "bin/thrum-train").exists():
            commands.append(["train", "noiseband", *TINY_TRAINING])
        for command in commands:
            with self.subTest(command[1]):
                result = self.call(THRUM, *command, "takes", "-o", "made.yaml")
                self.assertEqual(re.findall(r"cannot read '(.*?)'", result.err), ["takes/c.wav"])
                self.assertGreater(abs(self.render("made.yaml", "--duration", 1)).max(), 0.001)

    def test_training_takes_every_format(self):
        seconds = 0
        for path in self.formats():
            info = soundfile.info(path)
            seconds += len(decode_elsewhere(path, info.channels)) / info.samplerate
        if not (BUILD / "bin/thrum-train").exists():
            self.skipTest("thrum-train is not built")
        result = self.call(THRUM, "train", "noiseband", FORMATS, *TINY_TRAINING, "-o", "all.yaml")
        self.assertNotIn("left out", result.err)
        duration = re.search(r"duration: (.+) s", (self.folder / "all.resynth.yaml").read_text())
        self.assertAlmostEqual(float(duration[1]), seconds, places=3)
        small = ["--steps", 1, "--threads", 1, "--width", 1, "--batch", 2, "--length", 8192]
        result = self.call(THRUM, "train", "wavegan", FORMATS, *small, "-o", "gan.yaml")
        self.assertNotIn("cannot read", result.err)


if __name__ == "__main__":
    unittest.main()
