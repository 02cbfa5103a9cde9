"""A write that fails, as on a full disk, names its file and leaves every old file as it was."""

import unittest

import numpy as np

from support import BUILD, RATE, THRUM, Case, files_in, noise


class FullDisk(Case):
    def assert_loses_nothing(self, first, second):
        """`second` would replace what `first` wrote, and does once there is room."""
        self.call(THRUM, *first)
        before = files_in(self.folder)
        result = self.call("prlimit", "--fsize=2000", THRUM, *second, status=1)
        self.assertRegex(result.err, r"thrum: cannot write '.+': File too large\n$")
        self.assertEqual(files_in(self.folder), before)
        self.call(THRUM, *second)
        self.assertNotEqual(files_in(self.folder), before)

    def hits(self):
        fall = np.exp(-30 * np.arange(RATE // 4) / RATE)[:, None]
        return [self.write_audio(f"{i}.wav", noise(RATE // 4, i) * fall) for i in (1, 2)]

    def test_render_and_batch(self):
        for flags in (["-o", "a.wav"], ["-o", "a.flac"], ["-o", "a.ogg"], ["--count=3", "-o", "b"]):
            command = ["render", self.scene, *flags]
            with self.subTest(flags[-1]):
                self.assert_loses_nothing(command, [*command, "--seed", 1])

    def test_fit(self):
        commands = [["fit", "modal", hit, "--modes", 2, "-o", "fit.yaml"] for hit in self.hits()]
        self.assert_loses_nothing(*commands)

    def test_split_leaves_no_empty_folder(self):
        self.call("prlimit", "--fsize=2000", THRUM, "split", self.hits()[0], "-o", "a/b", status=1)
        self.assertFalse((self.folder / "a").exists())

    def test_export(self):
        for kind in ("bundle", "lv2"):
            flags = ["export", kind, self.scene, "-o", kind]
            self.call(THRUM, *flags)
            self.write_audio("parts/room.wav", noise(4000 + len(kind), 2))
            self.assert_loses_nothing(["check", self.scene], flags)

    @unittest.skipUnless((BUILD / "bin/thrum-train").exists(), "thrum-train is not built")
    def test_training(self):
        command = ["train", "noiseband", self.hits()[0], "--width", 16, "--bands", 64]
        command += ["--chunk", 4096, "--threads", 1]
        self.assert_loses_nothing([*command, "--steps", 1], [*command, "--steps", 2, "--resume"])


if __name__ == "__main__":
    unittest.main()
