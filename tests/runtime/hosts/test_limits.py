"""What is past a limit of docs/reference/limits.md is refused, by name, in little memory."""

import os
import struct
import unittest

from support import THRUM, Case

MOST_KILOBYTES = 500_000


def patch(*nodes, head="", out="a"):
    lines = "".join(f"  {node}\n" for node in nodes)
    return f"thrum: 1\n{head}nodes:\n{lines}outputs: {{out: {out}}}\n"


class Limits(Case):
    def assert_refused(self, cause, *command):
        report = self.plain_folder / "peak"
        timed = ["/usr/bin/time", "-qf%U %S %M", "-o", report, THRUM]
        self.assertIn(cause, self.call(*timed, *command, status=1).err)
        figures = report.read_text().split()
        self.assertLess(int(figures[2]), MOST_KILOBYTES, cause)
        # For tests/bench/scale.py, since a test does not judge time.
        with open(os.environ.get("THRUM_REFUSALS", os.devnull), "a") as log:
            print(*figures, cause, file=log)

    def assert_patch_refused(self, cause, text):
        self.assert_refused(cause, "check", self.write("big.yaml", text))

    def long_wav(self):
        """Nearly three hours, which take no room on the disk."""
        size = 900 << 20
        path = self.folder / "long.wav"
        fields = struct.pack("<IHHIIHH", 16, 1, 1, 48000, 96000, 2, 16)
        sizes = [struct.pack("<I", size + more) for more in (36, 0)]
        path.write_bytes(b"RIFF" + sizes[0] + b"WAVEfmt " + fields + b"data" + sizes[1])
        os.truncate(path, size + 44)
        return path

    def test_a_large_file_is_not_read_to_be_refused(self):
        path = self.long_wav()
        self.assert_refused("larger than 8 MB", "check", path)
        self.assert_patch_refused("larger than 8 MB", patch("a: {type: patch, file: long.wav}"))
        self.assert_refused("larger than 64 MB", "render", self.scene, "--score", path)
        self.assert_refused("decodes to more than 1024 MB", "split", path, "-o", "parts")
        for node in ("sample_player", "convolver", "texture"):
            self.assert_patch_refused("decodes to", patch(f"a: {{type: {node}, file: long.wav}}"))

    def test_a_small_file_that_decodes_to_too_much(self):
        silence = "-f lavfi -i anullsrc=r=192000:cl=7.1:n=65535 -t 0.1".split()
        self.call("ffmpeg", *silence, "short.flac")
        data = bytearray((self.folder / "short.flac").read_bytes())
        data[22:26] = struct.pack(">I", 40_000_000)  # the length that its header claims
        (self.folder / "long.flac").write_bytes(data)
        self.assert_refused("decodes to more than 1024 MB", "split", "long.flac", "-o", "parts")

    def test_brackets_and_formulas_without_end(self):
        for text in ("[" * 8_000_000, "[" + "1," * 4_000_000 + "]"):
            self.assert_patch_refused("more than 1200000 brackets", text)
        self.assert_patch_refused("nested more than", "[" * 1_199_000)
        formula = "+".join("a" * 4_000_000)
        self.assert_patch_refused("more than 1500000 terms", patch("a: {type: noise}", out=formula))

    def test_sub_patches_that_multiply(self):
        def tower(leaf, name="n"):
            self.write("0.yaml", patch(leaf))
            for level in range(1, 20):
                nodes = [f"{name}{i}: {{type: patch, file: {level - 1}.yaml}}" for i in range(3)]
                self.write(f"{level}.yaml", patch(*nodes, out=0))
            return "19.yaml"

        self.assert_refused("more than 250000 nodes", "check", tower("a: {type: noise}"))
        self.assert_refused("longer than 500 bytes", "check", tower("a: {type: noise}", "n" * 400))
        long_name = f"a: {{type: sample_player, file: {'x' * 100_000}}}"
        self.assert_refused("more than 1500000 parameters", "check", tower(long_name))

    def test_delay_lines_are_counted_before_they_are_kept(self):
        def delays(count):
            nodes = [f"d{i}: {{type: delay, in: d{i - 1}, time: 60, mix: 0}}" for i in range(count)]
            nodes[0] = "d0: {type: oscillator, freq: 100}"
            return patch(*nodes, out=f"d{count - 1}")

        self.assert_patch_refused("more than 2048 MB of memory", delays(400))
        sounds = [self.render(self.write("d.yaml", delays(n)), "--duration", 0.1) for n in (2, 15)]
        self.assert_same(*sounds)

    def test_too_many_events(self):
        score = self.write("score.csv", "0,hit\n" * 2_000_001)
        self.assert_refused("may hold 2000000 events", "render", self.scene, "--score", score)

    def test_devices_and_pipes_in_every_role(self):
        os.mkfifo(self.folder / "pipe.wav")
        for name in ("pipe.wav", "/dev/zero"):
            for command in (
                ["render", name],
                ["render", self.scene, "--score", name],
                ["render", self.effect, "--input", name],
                ["fit", "modal", name],
                ["export", "bundle", name, "-o", "out"],
            ):
                self.assert_refused("a device or a pipe", *command)
            for node in ("patch", "sample_player", "sms", "stored_curve"):
                text = patch(f"a: {{type: {node}, file: {name}}}")
                self.assert_patch_refused("a device or a pipe", text)


if __name__ == "__main__":
    unittest.main()
