"""`study make`: the clips, what the public folder gives away, and bad study files."""

import base64
import io
import json
import re
import shutil
import unittest

import numpy as np
import soundfile
from scipy import signal
from support import KINDS, SOUNDS, Case

RATE = 48000


def loudness(samples):
    """ITU-R BS.1770-4 at 48 kHz, for one channel."""
    shelf = [
        1.53512485958697,
        -2.69169618940638,
        1.19839281085285,
        1,
        -1.69065929318241,
        0.73248077421585,
    ]
    high_pass = [1, -2, 1, 1, -1.99004745483398, 0.99007225036621]
    squares = signal.sosfilt([shelf, high_pass], samples) ** 2
    powers = np.array([squares[at:][:19200].mean() for at in range(0, len(squares) - 19199, 4800)])
    powers = powers[powers > 10 ** ((-70 + 0.691) / 10)]
    return 10 * np.log10(powers[powers > powers.mean() / 10].mean()) - 0.691


class MakeTest(Case):
    def wav_bytes(self, clip):
        script = (self.out / f"public/clips/{clip['token']}.js").read_text()
        return base64.b64decode(script.split('"')[3], validate=True)

    def samples(self, clip):
        samples, rate = soundfile.read(io.BytesIO(self.wav_bytes(clip)))
        self.assertEqual(rate, RATE)
        return samples

    def named(self, name):
        return [self.samples(clip) for clip in self.key()["clips"] if clip["sound"] == name]

    def test_every_clip_has_the_loudness(self):
        self.make("mushra", hits=4, interval="300ms", loudness="−30 lufs")
        for clip in self.key()["clips"]:
            self.assertAlmostEqual(loudness(self.samples(clip)), -30, delta=0.05)
            self.assertEqual(
                self.wav_bytes(clip), (self.out / "stimuli" / clip["file"]).read_bytes()
            )

    def test_all_get_quieter_together_rather_than_clip(self):
        self.assertIn("none clips", self.make("ratings", loudness=-10).stderr)
        clips = [self.samples(clip) for clip in self.key()["clips"]]
        self.assertAlmostEqual(max(np.abs(x).max() for x in clips), 10 ** (-1 / 20), delta=0.01)
        for x in clips:
            self.assertAlmostEqual(loudness(x), self.key()["loudness"], delta=0.05)

    def test_sequences_of_hits(self):
        sounds = {
            order: {"recording": "takes", "order": order}
            for order in ["listed", "shuffled", "first"]
        }
        sounds |= {"patch": {"patch": "tap.yaml"}, "same": {"patch": "tap.yaml", "order": "first"}}
        result = self.make(
            "ape",
            sounds=sounds,
            groups={"g": {}},
            hits=24,
            interval=0.25,
            duration=6,
            equal_hits=True,
        )
        self.assertIn("4 takes for the 24 hits", result.stderr)
        hits = {name: self.named(name)[0].reshape(24, -1) for name in sounds}
        takes = {
            name: [round(np.abs(np.fft.rfft(hit)).argmax() * 4 / 500) - 1 for hit in hits[name]]
            for name in sounds
        }
        self.assertEqual(takes["listed"], [0, 1, 2, 3] * 6)
        self.assertEqual(takes["first"], [0] * 24)
        self.assertNotEqual(takes["shuffled"], takes["listed"])
        self.assertEqual(
            np.sort(np.reshape(takes["shuffled"], (6, 4))).tolist(), [[0, 1, 2, 3]] * 6
        )
        self.assertTrue(np.diff(takes["shuffled"]).all())
        for x in hits.values():
            np.testing.assert_allclose((x**2).sum(1), (x[0] ** 2).sum(), rtol=0.01)
            onsets = (np.abs(x) > 0.1 * np.abs(x).max(1, keepdims=True)).argmax(1)
            np.testing.assert_allclose(onsets / RATE, 0.005, atol=0.001)
        self.assertLess(np.abs(hits["same"][0] - hits["same"][1]).max(), 1e-3)
        self.assertGreater(np.abs(hits["patch"][0] - hits["patch"][1]).max(), 0.05)

    def test_mushra_adds_the_standard_anchor(self):
        noise = np.random.default_rng(0).normal(0, 0.1, (2 * RATE, 2))
        soundfile.write(self.folder / "Hiss.FLAC", noise, RATE)
        sounds = {"Real": {"recording": "Hiss", "role": "reference"}}
        self.make("mushra", sounds=sounds, groups={"g": {}}, training=False, channels=2)
        (anchor,), (reference, _) = self.named("Low-pass anchor"), self.named("Real")
        self.assertLess(abs(np.corrcoef(reference.T)[0, 1]), 0.05)
        hz, power = signal.welch(np.stack([anchor[:, 0], reference[:, 0]]), RATE, nperseg=2048)
        gain_db = 10 * np.log10(power[0] / power[1])
        self.assertLess(np.ptp(gain_db[hz <= 3500]), 0.2)
        self.assertLess(gain_db[hz >= 4000].max(), gain_db[10] - 50)

    def test_the_public_folder_tells_nothing(self):
        for kind in KINDS:
            shutil.rmtree(self.out, ignore_errors=True)
            self.make(kind, repeats=6, groups={"Wood": {}, "Metal": {"duration": 0.7}})
            clips = [clip for clip in self.key()["clips"] if clip["role"] != "level"]
            site = self.out / "public"
            for path in site.rglob("*.*"):
                text = path.name + re.sub(r'"[\w+/=]{999,}"', "", path.read_text())
                self.assertNotRegex(text, r"Tapes|Synth\b|Dull|tap\.yaml|takes/|Attention|étude")
            self.assertEqual(len({path.stat().st_mtime_ns for path in site.glob("clips/*")}), 1)
            waves = [self.wav_bytes(clip) for clip in clips]
            self.assertEqual(len(set(waves)), len(waves))
            alike = {}
            for clip, wave in zip(clips, waves):
                self.assertEqual(wave[36:40], b"data")  # and so no metadata, before or after
                self.assertEqual(int.from_bytes(wave[40:44], "little"), len(wave) - 44)
                alike.setdefault(clip["page"] if kind in ("mushra", "ape") else 0, set()).add(
                    wave[:44]
                )
            self.assertEqual({len(headers) for headers in alike.values()}, {1})

            listing = re.search(r'json">(.*?)</script>', (site / "index.html").read_text(), re.S)
            (pages,) = json.loads(listing[1])["series"]
            orders = [page["clips"] for page in pages]
            self.assertEqual(orders, sorted(sorted(order) for order in orders))
            if kind == "real-or-synthetic":
                self.assertEqual({page["group"] for page in pages}, {""})

    def test_tokens_do_not_follow_from_the_study(self):
        self.make("ape")
        first = self.key()
        shutil.rmtree(self.out)
        self.make("ape")
        self.assertEqual(first["fingerprint"], self.key()["fingerprint"])
        self.assertFalse(
            {c["token"] for c in first["clips"]} & {c["token"] for c in self.key()["clips"]}
        )

    def test_a_fit_is_kept_until_its_recordings_change(self):
        sounds = SOUNDS | {"Fitted": {"recording": "takes", "fit": "velvet --preset knock"}}
        self.assertIn("fit velvet", self.make("ape", sounds=sounds).stderr)
        self.assertNotIn("fit velvet", self.make("ape", sounds=sounds).stderr)
        (self.folder / "takes/0.wav").unlink()
        self.assertIn("fit velvet", self.make("ape", sounds=sounds).stderr)

    def test_a_name_without_its_extension_finds_any_audio_format(self):
        soundfile.write(self.folder / "a.au", *soundfile.read(self.folder / "takes/0.wav"))
        self.make("ape", sounds=SOUNDS | {"Sun": {"recording": "a"}})
        self.assertIn("Sun", {clip["sound"] for clip in self.key()["clips"]})

    def test_text_in_the_page_cannot_end_its_script(self):
        title = "</script><!--\t\x7f"
        self.make("ape", title=title)
        page = (self.out / "public/index.html").read_text(encoding="utf-8")
        written = re.search(r'"title": (".*?"),', page)[1]
        self.assertNotIn("<", written)
        self.assertEqual(json.loads(written), title)
        self.assertIn("edition 1", self.make("ape", title=title).stderr)  # the key reads back

    def test_a_file_as_windows_saves_it(self):
        self.make("ape", hits=2, interval=0.25, groups={"Café": {}})
        text = """study: 1\nkind: APE\nhits: 2\ninterval: 250MS\ngroups: {Café: }\nsounds:
          Tapes: {recording: .\\takes, role: reference}
          Synth: &synth {patch: takes\\..\\tap.yaml}
          Dull: {<<: *synth, set: {tone: 200hz}, role: anchor}\n"""
        for encoding in ["cp1252", "utf-16", "utf-8-sig"]:
            (self.folder / "saved.yaml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
            self.assertIn(
                "edition 1", self.thrum("study", "make", "saved.yaml", "-o", "out").stderr
            )

    def test_bad_studies_name_the_cause_and_write_nothing(self):
        def with_sound(**sound):
            return {"sounds": SOUNDS | {"Odd": sound}}

        for kind, changes, cause in [
            ("mushar", {}, r"study.yaml:3:\d+: unknown kind 'mushar'; did you mean 'mushra'"),
            ("ape", {"study": 2}, "later format"),
            ("ape", {"labels": {}}, "kind ape has no 'labels'"),
            ("ape", {"duration": "3 Hz"}, "a time"),
            ("ape", {"interval": "0,5"}, "0,5"),
            ("ape", {"hits": 9, "duration": 2}, "last hit of 'Wood' comes at 4 s"),
            ("ape", {"repeats": 100, "series": 100}, "more than 5000 clips"),
            ("ape", {"repeats": 100, "duration": 300}, "93 minutes"),
            ("ape", {"screening": {"anchor_at_most": 0.1}}, "whole number from 0 to 100"),
            ("ape", {"questions": {"q": {"options": ["No"], "exclude": "no"}}}, "not among"),
            ("ape", with_sound(), "needs a 'recording' or a 'patch'"),
            ("ape", with_sound(recording="gone"), r"not in '.':\n  gone \(for 'Wood'\)"),
            ("ape", with_sound(patch="tap.yaml", set={"ton": 1}), "'Odd' of 'Wood'.*'tone'"),
            ("ape", with_sound(patch="tap.yaml", set={"hit": 0}), "silent"),
            ("ape", with_sound(recording="takes", fit="velvit"), "did you mean 'velvet'"),
            ("ape", with_sound(recording="takes", fit="velvet --mode 3"), "--mode"),
            ("mushra", with_sound(patch="tap.yaml", role="reference"), "exactly one"),
            ("real-or-synthetic", {"sounds": {"a": SOUNDS["Synth"]}}, "needs a recorded sound"),
            ("real-or-synthetic", {"groups": {"Glass": {}}}, "label 'Glass'"),
        ]:
            with self.subTest(cause):
                self.assertRegex(self.make(kind, status=1, **changes).stderr, cause)
                self.assertFalse(self.out.exists())

    def test_a_folder_that_is_no_studys_is_left_alone(self):
        (self.out / "public").mkdir(parents=True)
        (self.out / "public/index.html").write_text("mine")
        self.assertIn("would be overwritten", self.make("ape", status=1).stderr)
        self.assertEqual((self.out / "public/index.html").read_text(), "mine")


if __name__ == "__main__":
    unittest.main()
