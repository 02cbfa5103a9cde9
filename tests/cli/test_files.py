"""Audio files as phones, taggers, samplers and crashed recorders leave them."""

import struct
import unittest
from pathlib import Path

import numpy as np
import soundfile
from commands import RATE, CommandTest, decibels, tone_db

TIMES = np.arange(2 * RATE) / RATE
TONE = 0.3 * np.sin(2 * np.pi * 440 * TIMES)


class Files(CommandTest):
    def setUp(self):
        super().setUp()
        soundfile.write("a.wav", TONE, RATE, "PCM_16")

    def play(self, name, more="", *flags):
        self.patch(f"a: {{type: sample_player, file: {name}, {more}}}")
        return self.render(*flags)

    def assert_plays(self, name, data, seconds=2, delta=0.002):
        Path(name).write_bytes(data)
        y = self.play(name)
        self.assertAlmostEqual(len(y) / RATE, seconds, delta=delta)
        self.assertAlmostEqual(tone_db(y[-RATE // 2:-RATE // 10], 440), decibels(0.3), delta=1)

    def encoded(self, name, *flags):
        self.ffmpeg("-i", "a.wav", *flags, name)
        return Path(name).read_bytes()

    def test_phone_and_camera_files_go_through_ffmpeg(self):
        for name in ("b.m4a", "b.aac", "b.webm"):
            self.assert_plays(name, self.encoded(name), delta=0.06)
        picture = ["-f", "lavfi", "-i", "color=size=32x32:duration=2"]
        self.assert_plays("b.mov", self.encoded("b.mov", *picture), delta=0.06)
        self.ffmpeg(*picture, "mute.mp4")
        self.assertIn("no sound track", self.thrum("fit", "gesture", "mute.mp4", status=1))
        self.assertIn("needs ffmpeg", self.thrum("fit", "gesture", "b.m4a", status=1,
                                                 env={"PATH": "."}))
        Path("b.m4a").rename("-odd: name.m4a")
        self.thrum("fit", "gesture", "--start", 1, "./-odd: name.m4a", "-o", "fit.yaml")

    def test_nothing_in_a_folder_is_skipped_silently(self):
        Path("takes").mkdir()
        self.encoded("takes/phone.m4a")
        Path("takes/nameless").write_bytes(Path("a.wav").read_bytes())
        Path("takes/broken.mp4").write_bytes(b"not sound at all")
        Path("takes/notes.txt").write_text("take 3 was best")
        said = self.thrum("fit", "velvet", "takes")
        self.assertIn("the 2 ", said)
        self.assertRegex(said, "broken.mp4.*left out")
        self.assertNotIn("notes.txt", said)

    def test_tags_after_a_flac_stream(self):
        ape = bytes(40) + b"APETAGEX" + struct.pack("<4I", 2000, 72, 0, 0) + bytes(8)
        for tag in (b"TAG" + bytes(125), ape, ape + b"TAG" + bytes(125), bytes(500)):
            self.assert_plays("b.flac", self.encoded("b.flac") + tag)

    def test_an_mp3_with_padding_or_a_cut_frame(self):
        data = self.encoded("b.mp3", "-id3v2_version", 0, "-write_xing", 0)
        for variant in (bytes(3000) + data, data[100:], data + bytes(3000)):
            self.assert_plays("b.mp3", variant, delta=0.1)

    def test_chained_ogg(self):
        data = self.encoded("b.ogg")
        self.assert_plays("c.ogg", data + self.encoded("b.ogg") + data, seconds=6)
        Path("c.ogg").write_bytes(data + self.encoded("b.ogg", "-ac", 2))
        self.assertIn("chained streams differ", self.thrum("render", "p.yaml", status=1))

    def test_a_wav_whose_sizes_are_stale(self):
        data = Path("a.wav").read_bytes()
        for size in (0, 9600, 0xFFFFFFFF - 36):
            sizes = [struct.pack("<I", size + more) for more in (36, 0)]
            self.assert_plays("b.wav", data[:4] + sizes[0] + data[8:40] + sizes[1] + data[44:])
        for other in (b"LIST" + struct.pack("<I", 400) + b"x" * 400, b"TAG" + b"x" * 125):
            self.assert_plays("b.wav", data + other)

    def test_a_loop_follows_the_files_own_points(self):
        stairs = np.select([TIMES < 0.5, TIMES < 0.75], [200, 400], 800)
        soundfile.write("a.wav", 0.3 * np.sin(2 * np.pi * stairs * TIMES), RATE, "PCM_16")
        self.encoded("b.flac", "-metadata", "LOOPSTART=24000", "-metadata", "LOOPLENGTH=12000")
        self.encoded("b.ogg", "-metadata", "LoopStart=24000", "-metadata", "LoopEnd=36000")
        loop = struct.pack("<15I", 0, 0, 20833, 60, 0, 0, 0, 1, 0, 0, 0, 24000, 35999, 0, 0)
        body = Path("a.wav").read_bytes()[8:] + b"smpl" + struct.pack("<I", len(loop)) + loop
        Path("b.wav").write_bytes(b"RIFF" + struct.pack("<I", len(body)) + body)
        for name in ("b.wav", "b.flac", "b.ogg"):
            y = self.play(name, "loop: true", "--duration", 2)[RATE:]
            self.assertAlmostEqual(tone_db(y, 400), decibels(0.3), delta=0.3, msg=name)
        y = self.play("b.wav", "loop: true, loop_end: 0.4", "--duration", 2)[RATE:]
        self.assertLess(tone_db(y, 400), -60)

    def test_ultrasound_comes_down_with_the_pitch_and_does_not_alias(self):
        times = np.arange(96000) / 192000
        sound = 0.25 * (np.sin(2 * np.pi * 8000 * times) + np.sin(2 * np.pi * 40000 * times))
        soundfile.write("b.wav", sound, 192000, "PCM_24")
        y = self.play("b.wav", "rate: -24 st")
        self.assertAlmostEqual(len(y) / RATE, 2, delta=0.01)
        self.assertAlmostEqual(tone_db(y, 10000), decibels(0.25), delta=0.2)
        y = self.play("b.wav", "rate: 0.9, start: 0.1")
        self.assertAlmostEqual(len(y) / RATE, 0.4 / 0.9, delta=0.01)
        self.assertLess(tone_db(y, RATE - 36000), -70)


if __name__ == "__main__":
    unittest.main()
