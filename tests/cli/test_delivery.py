"""Loops, loudness, dither, names, metadata and speakers, as ffmpeg reads them."""

import re
import struct
import unittest
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import soundfile
from commands import RATE, CommandTest, decibels, tone_db

NOISE = "a: {type: noise, gain: 0.1}"
TYPES = ("wav", "flac", "ogg", "aiff")


def chunk(path, name):
    data = Path(path).read_bytes()
    at = data.index(name)
    return data[at + 8:at + 8 + struct.unpack_from("<I", data, at + 4)[0]]


class Loops(CommandTest):
    def seam(self, y):
        """Two seconds about the point where the loop comes round."""
        return np.roll(y, RATE // 2)[:2 * RATE]

    def test_no_partial_dips_or_clicks(self):
        tones = (55.31, 233.07, 1000.125)
        self.patch(", ".join(f"o{i}: {{type: oscillator, freq: {hertz}, gain: 0.2}}"
                             for i, hertz in enumerate(tones)), "out: o0 + o1 + o2")
        y = self.render("--loop", "--duration", 4)
        self.assertEqual(len(y), 4 * RATE)
        for start in range(0, 2 * RATE - 9600, 2400):
            part = self.seam(y)[start:start + 9600]
            for hertz in tones:
                self.assertAlmostEqual(tone_db(part, hertz), decibels(0.2), delta=0.5)
        self.assertLess(abs(np.diff(self.seam(y), 4)).max(), 1e-3)

    def test_noise_keeps_its_level(self):
        self.patch(NOISE)
        y = self.render("--loop", "--duration", 3)
        self.assertEqual(len(y), 3 * RATE)
        levels = [decibels(part.std()) for part in np.split(self.seam(y), 20)]
        self.assertLess(np.ptp(levels), 0.6)

    def test_a_rhythm_keeps_its_beat(self):
        self.patch(f"c: {{type: clock, rate: 1.3 Hz}}, {NOISE}, "
                   "e: {type: envelope, trigger: c, decay: 200 ms}", "out: a * e")
        y = self.render("--loop", "--duration", 4)
        self.assertAlmostEqual(len(y) / RATE, 5 / 1.3, delta=0.004)

    def test_the_points_are_in_every_type_of_file(self):
        self.patch(NOISE)
        for extension in TYPES:
            self.assertEqual(len(self.render("--loop", "--duration", 1, to=f"a.{extension}")), RATE)
        self.assertEqual(struct.unpack_from("<2I", chunk("a.wav", b"smpl"), 44), (0, RATE - 1))
        self.assertIn(b"INST", Path("a.aiff").read_bytes()[:200])
        for name in ("a.flac", "a.ogg"):
            tags = self.probe(name)
            self.assertEqual((tags["loopstart"], tags["looplength"]), ("0", str(RATE)))

    def test_a_one_shot_is_refused(self):
        self.assertIn("falls silent", self.thrum("render", "impacts/glass", "--loop", status=1))


class Loudness(CommandTest):
    def measure(self, path):
        report = self.ffmpeg("-i", path, "-af", "ebur128=peak=true", "-f", "null", "-")
        return [float(re.findall(rf"{key}: +(\S+)", report)[-1]) for key in ("I", "Peak")]

    def test_agrees_with_ffmpeg(self):
        six = ", ".join(f"{name}: a * {i + 1}" for i, name in enumerate("L R C LFE Ls Rs".split()))
        for outputs in ("out: a", "left: a * 1e-5, right: a * 2e-5", six):
            self.patch("a: {type: noise, color: pink}", outputs)
            self.render("--loudness", "-23 LUFS", "--duration", 3)
            self.assertAlmostEqual(self.measure("out.wav")[0], -23, delta=0.15)

    def test_the_ceiling_wins_and_says_so(self):
        said = self.thrum("render", "impacts/metal", "--loudness", -3, "--true-peak", -2,
                          "-o", "a.wav")
        self.assertIn("LU under --loudness", said)
        self.assertAlmostEqual(self.measure("a.wav")[1], -2, delta=0.2)

    def test_a_batch_is_levelled_by_take_or_as_a_whole(self):
        self.patch(NOISE, "out: a * level", "inputs: {level: {default: 1}}")
        batch = ["render", "p.yaml", "--count", 2, "--sweep", "level=1,0.5", "--duration", 2,
                 "--loudness", -24, "-o", "takes"]
        for scope, wanted in (("take", (-24, -24)), ("batch", (-21.96, -27.98))):
            self.thrum(*batch, "--loudness-of", scope)
            for number, lufs in enumerate(wanted, 1):
                self.assertAlmostEqual(self.measure(f"takes/p_00{number}.wav")[0], lufs, delta=0.15)

    def test_dither_carries_a_tone_under_the_last_bit_and_repeats(self):
        self.patch("a: {type: oscillator, freq: 1000, gain: 1e-5}")
        flags = ["--format", "pcm16", "--duration", 2]
        self.assertEqual(abs(self.render(*flags)).max(), 0)
        y = self.render(*flags, "--dither")
        self.assertAlmostEqual(tone_db(y, 1000), -100, delta=0.5)
        self.assertAlmostEqual(y.std() * 2**15, 0.55, delta=0.03)
        self.assertTrue(np.array_equal(y, self.render(*flags, "--dither", "--block", 77)))
        self.assertIn("pcm16", self.thrum("render", "p.yaml", "--dither", status=2))


class Labels(CommandTest):
    def setUp(self):
        super().setUp()
        self.patch(NOISE, "out: a * size",
                   'name: "Tom & <Jerry> 鐘"\nduration: 0.2\ninputs: {size: {default: 1}}')

    def test_a_pattern_names_the_takes(self):
        batch = ["render", "p.yaml", "--count", 2, "--sweep", "size=0.5,2", "-o", "takes", "--name"]
        self.thrum(*batch, "{category}_{patch} {size}-{take}", "--category", "GLASImpt")
        self.assertEqual(sorted(path.name for path in Path("takes").glob("*.wav")),
                         ["GLASImpt_p 0.5-001.wav", "GLASImpt_p 2-002.wav"])
        for pattern, cause in (("{patch}", "two takes"), ("{siz}", "did you mean 'size'"),
                               ("../{take}", "cannot hold"), ("{take", "no '}'")):
            self.assertIn(cause, self.thrum(*batch, pattern, status=2))

    def test_metadata_is_read_by_ffprobe_and_changes_no_sample(self):
        flags = ["--seed", 7, "--set", "size=2"]
        for extension in TYPES:
            plain = self.render(*flags, to=f"plain.{extension}")
            name = f"a.{extension}"
            labelled = self.render(*flags, "--category", "GLASImpt", to=name)
            self.assertTrue(np.array_equal(plain, labelled))
            tags = self.probe(name)
            self.assertEqual((tags["comment"], tags["title"]),
                             ("p.yaml, seed 7, size=2", "Tom & <Jerry> 鐘"))
            first = Path(name).read_bytes()
            self.render(*flags, "--category", "GLASImpt", to=name)
            self.assertEqual(first, Path(name).read_bytes())
        user = ElementTree.fromstring(chunk("a.wav", b"iXML")).find("USER")
        self.assertEqual([user.findtext(key) for key in ("CATID", "FXNAME", "THRUM_SEED")],
                         ["GLASImpt", "Tom & <Jerry> 鐘", "7"])
        self.assertEqual(len(chunk("a.wav", b"bext")), 602)

    def test_each_speaker_gets_its_own_channel(self):
        tones = dict(L=300, R=400, C=500, LFE=60, Ls=700, Rs=800)
        nodes = ", ".join(f"{k}: {{type: oscillator, freq: {f}, gain: 0.2}}"
                          for k, f in tones.items())
        self.patch(nodes, ", ".join(f"{k}: {k}" for k in "L C R Ls Rs LFE".split()),
                   "duration: 0.6")
        for extension in TYPES:
            self.render(to=f"a.{extension}")
            self.assertEqual(self.probe(f"a.{extension}")["channel_layout"], "5.1")
            self.ffmpeg("-i", f"a.{extension}", "decoded.wav")
            for channel, hertz in zip(soundfile.read("decoded.wav")[0].T, tones.values()):
                self.assertAlmostEqual(tone_db(channel, hertz), -14, delta=2, msg=extension)
        self.patch("a: {type: sample_player, file: a.ogg, channel: 2}")
        self.assertAlmostEqual(tone_db(self.render(), tones["R"]), -14, delta=2)


if __name__ == "__main__":
    unittest.main()
