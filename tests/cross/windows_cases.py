"""thrum.exe under Wine, from the zip, as a user unpacks it. scripts/cross windows runs this."""

import math
import os
import random
import signal
import struct
import subprocess
import tempfile
import time
import unittest
import wave
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RATE = 44100
NOISE = "thrum: 1\nnodes: {a: {type: noise}}\noutputs: {b: a}\n"


def write_knocks(path, count):
    """Knocks that ring at 700 and 1900 Hz, half a second apart."""
    noise, samples = random.Random(1), [0.0] * (RATE // 10)
    for _ in range(count):
        gain = noise.uniform(0.3, 0.5)
        for t in (i / RATE for i in range(RATE // 2)):
            ring = math.sin(2 * math.pi * 700 * t) + 0.3 * math.sin(2 * math.pi * 1900 * t)
            samples.append(gain * (ring + noise.gauss(0, 0.01)) * math.exp(-20 * t))
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes(struct.pack(f"<{len(samples)}h", *(round(32767 * x) for x in samples)))


def share_near(path, low_hz, high_hz):
    """Of the energy in the first tenth of a second of a 16-bit file."""
    with wave.open(str(path)) as file:
        frames, channels = file.getframerate() // 10, file.getnchannels()
        x = struct.unpack(f"<{frames * channels}h", file.readframes(frames))[::channels]
    turns = [-2j * math.pi * k / frames for k in range(low_hz // 10, high_hz // 10)]
    band = sum(abs(sum(v * math.e ** (w * i) for i, v in enumerate(x))) ** 2 for w in turns)
    return 2 * band / frames / sum(v * v for v in x)


def on_drive(path):
    return "Z:" + str(path).replace("/", "\\")


class WindowsTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        home = Path(cls.enterClassContext(tempfile.TemporaryDirectory())) / "ツール files"
        with zipfile.ZipFile(next((ROOT / "build-windows").glob("*.zip"))) as archive:
            archive.extractall(home)
        cls.program = next(home.glob("*/bin/thrum.exe"))

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())) / "録音 フォルダ𠮷"
        self.folder.mkdir()

    def thrum(self, *words, status=0, env=None):
        done = subprocess.run(
            ["wine", self.program, *words],
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env={**os.environ, **(env or {})},
        )
        done.stderr = done.stderr.decode()
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def test_the_zip_has_the_library_and_its_header(self):
        for name in ["bin/thrum.dll", "include/thrum.h", "share/doc/thrum/licences/flac.txt"]:
            self.assertTrue((self.program.parents[1] / name).exists(), name)

    def test_fits_a_recording_in_a_japanese_folder_and_renders_it(self):
        write_knocks(self.folder / "木の音.wav", 1)
        for method in ["modal", "auto"]:
            patch = on_drive(self.folder / f"木 {method}.yaml")
            self.thrum("fit", method, on_drive(self.folder / "木の音.wav"), "-o", patch)
            self.thrum("check", patch)
            self.thrum("render", patch, "-o", "出力.wav", "--format", "pcm16")
            self.assertGreater(share_near(self.folder / "出力.wav", 600, 800), 0.6)

    def test_splits_and_compares(self):
        write_knocks(self.folder / "連打.wav", 4)
        self.thrum("split", "連打.wav", "-o", on_drive(self.folder / "切る/一つずつ"))
        self.assertEqual(len(list(self.folder.glob("切る/一つずつ/連打_*.wav"))), 4)
        self.assertTrue(self.thrum("compare", "切る\\一つずつ", "連打.wav").stdout)

    def test_an_export_gathers_files_and_names_them_with_slashes(self):
        (self.folder / "素材").mkdir()
        write_knocks(self.folder / "素材/木.wav", 1)
        (self.folder / "案").mkdir()
        (self.folder / "案/p.yaml").write_text(
            "thrum: 1\ninputs: {hit: {type: trigger}}\noutputs: {out: it}\n"
            "nodes: {it: {type: sample_player, trigger: hit, file: ..\\素材\\木.wav}}\n"
        )
        self.thrum("export", "bundle", "案\\p.yaml", "-o", "書き出し\\a")
        self.assertIn("files/木.wav", (self.folder / "書き出し/a/p.yaml").read_text())
        self.assertTrue((self.folder / "書き出し/a/files/木.wav").exists())
        self.thrum("check", "書き出し\\a\\p.yaml")

    def test_writes_and_reads_every_container(self):
        for extension in ["wav", "flac", "ogg", "aiff"]:
            self.thrum("render", "impacts\\glass", "-o", f"a.{extension}")
            self.thrum("compare", f"a.{extension}", "a.wav")

    def test_standard_output_gets_the_same_bytes_as_a_file(self):
        self.thrum("render", "impacts/glass", "-o", "a.wav")
        piped = self.thrum("render", "impacts/glass", "-o", "/dev/stdout").stdout
        self.assertEqual(piped, (self.folder / "a.wav").read_bytes())
        self.thrum("render", "impacts/glass", "-o", "NUL")
        self.assertEqual(self.names(), ["a.wav"])

    def test_renders_takes_on_threads(self):
        self.thrum("render", "impacts/glass", "--count", "5", "--jobs", "3", "-o", "テイク")
        takes = {path.read_bytes() for path in self.folder.glob("テイク/glass_*.wav")}
        self.assertEqual(len(takes), 5)

    def test_finds_patches_on_a_path_with_drives(self):
        (self.folder / "棚").mkdir()
        (self.folder / "棚/私.yaml").write_text(NOISE)
        self.thrum("check", "私", env={"THRUM_PATH": "C:\\none;" + on_drive(self.folder / "棚")})

    def test_replaces_a_file_in_one_step(self):
        old = self.folder / "a.wav"
        old.write_bytes(b"old")
        os.link(old, self.folder / "link")
        self.thrum("render", "impacts/glass", "-o", "a.wav")
        self.assertEqual(old.read_bytes()[:4], b"RIFF")
        self.assertEqual((self.folder / "link").read_bytes(), b"old")
        self.assertEqual(self.names(), ["a.wav", "link"])

    def test_ctrl_c_keeps_the_old_file_and_leaves_no_other(self):
        (self.folder / "a.ogg").write_bytes(b"old")
        (self.folder / "p.yaml").write_text(NOISE)
        words = ["wine", self.program, "render", "p.yaml", "--duration", "36000", "-o", "a.ogg"]
        with subprocess.Popen(
            words,
            cwd=self.folder,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as render:
            while render.poll() is None and len(self.names()) == 2:
                time.sleep(0.05)
            render.send_signal(signal.SIGINT)
            self.assertIn(b"interrupted", render.communicate()[1])
        self.assertEqual(render.returncode, 0xC000013A % 256)
        self.assertEqual(self.names(), ["a.ogg", "p.yaml"])
        self.assertEqual((self.folder / "a.ogg").read_bytes(), b"old")

    def test_errors_name_the_cause(self):
        for words, cause in [
            (["check", "無い.yaml"], "無い.yaml"),
            (["render", "impacts/glass", "-o", "無い\\a.wav"], "the folder '無い' does not exist"),
            (["render", "impacts/glass", "-o", "a:b?.wav"], "cannot hold"),
            (["render", "impacts/glass", "-o", "a.wav", "--plot", "a.png"], "cannot draw plots"),
            (["edit"], "the editor is missing"),
        ]:
            self.assertIn(cause, self.thrum(*words, status=1).stderr)
        self.assertEqual(self.names(), [])


if __name__ == "__main__":
    unittest.main()
