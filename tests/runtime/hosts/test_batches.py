"""Sweeps, the table of takes, resuming, and shards under GNU Parallel."""

import csv
import os
import subprocess
import time
import unittest

from support import SCENE, THRUM, Case, files_in


class Batches(Case):
    def batch(self, count, *flags, folder="takes", status=0):
        return self.call(
            THRUM, "render", self.scene, "--count", count, "-o", folder, *flags, status=status
        )

    def rows(self, name="crate"):
        with open(
            self.folder / f"takes/{name}_takes.csv", newline="", encoding="utf-8-sig"
        ) as file:
            return list(csv.DictReader(file))

    def column(self, name):
        return [row[name] for row in self.rows()]

    def inodes(self):
        return {path.name: path.stat().st_ino for path in (self.folder / "takes").glob("*.wav")}

    def test_a_range_runs_from_the_first_take_to_the_last(self):
        self.batch(5, "--sweep", "size=50%..2.5", "--set", "hit=0.5")
        self.assertEqual(self.column("size"), ["0.5", "1", "1.5", "2", "2.5"])
        self.assertEqual(self.column("hit"), ["0.5"] * 5)

    def test_a_logarithmic_range_is_even_in_octaves(self):
        self.batch(3, "--sweep", "size=0.5..2:log")
        self.assertEqual(self.column("size"), ["0.5", "1", "2"])
        self.assertIn("above 0", self.batch(3, "--vary", "hit=0..1:log", status=1).err)

    def test_steps_and_lists_make_every_combination(self):
        flags = ["--sweep", "size=1..2:3", "--sweep", "tone=lowpass,highpass"]
        self.batch(7, *flags)
        self.assertEqual(self.column("size"), ["1", "1", "1.5", "1.5", "2", "2", "1"])
        self.assertEqual(self.column("tone"), (["lowpass", "highpass"] * 4)[:7])
        self.assertIn("6 combinations", self.batch(2, *flags).err)

    def test_each_row_gives_its_file_when_rendered_alone(self):
        self.batch(
            12,
            "--seed",
            3,
            "--vary",
            "size=0.5..2",
            "--vary",
            "tone=lowpass,highpass",
            "--sweep",
            "hit=0.1..1",
        )
        sizes = [float(size) for size in self.column("size")]
        self.assertTrue(0.5 <= min(sizes) < 1 and 1.5 < max(sizes) <= 2 and sizes != sorted(sizes))
        self.assertEqual(len(set(self.column("tone"))), 2)
        for row in self.rows():
            self.render(
                self.scene,
                "--seed",
                row["seed"],
                *(f"--set={n}={row[n]}" for n in ("hit", "size", "tone")),
            )
            self.assertEqual(
                (self.folder / "rendered.wav").read_bytes(),
                (self.folder / "takes" / row["file"]).read_bytes(),
            )

    def test_bad_sweeps_name_their_cause_and_write_nothing(self):
        for sweep, cause in {
            "siz=1..2": "did you mean 'size'",
            "size=1..9": "outside its range",
            "size=1..": "both its ends",
            "size=1..2:1": "steps",
            "size=1,,2": "missing",
            "tone=lowpass..highpass": "no option",
            "size": "expected",
        }.items():
            self.assertIn(cause, self.batch(2, "--sweep", sweep, status=1).err)
        self.assertIn(
            "twice", self.batch(2, "--sweep", "size=1,2", "--vary", "size=1,2", status=1).err
        )
        self.call(THRUM, "render", self.scene, "--sweep", "size=1,2", status=2)
        self.assertFalse((self.folder / "takes").exists())
        score = self.write("takes/crate_takes.csv", "0,hit\n")
        self.assertIn("will not overwrite", self.batch(2, "--score", score, status=1).err)

    def test_text_stays_text_in_a_spreadsheet(self):
        options = "['=1+1', '@x', '1/2', '-2', 'a;\"b', größe]"
        patch = self.write(
            "=cmd.yaml",
            f"thrum: 1\ninputs: {{seed: {{type: choice, options: {options}}}}}\n"
            "outputs: {o: seed}",
        )
        flags = [
            "--count",
            6,
            "--sweep",
            "seed=0,1,2,3,4,5",
            "--duration",
            0.01,
            "--seed",
            10**12,
        ]
        self.call(THRUM, "render", patch, "-o", "takes", *flags)
        rows = self.rows("=cmd")
        self.assertEqual(
            [row["input.seed"] for row in rows], ["'=1+1", "'@x", "'1/2", "'-2", 'a;"b', "größe"]
        )
        self.assertEqual((rows[0]["file"], rows[0]["seed"]), ("./=cmd_001.wav", f"'{10**18 + 1}"))

    def test_shards_under_gnu_parallel_are_the_whole_batch(self):
        flags = [
            "--seed",
            2,
            "--sweep",
            "size=0.5..2",
            "--vary",
            "hit=0.2..1",
            "--extension",
            "flac",
        ]
        self.batch(11, *flags, "--jobs", 1, folder="whole")
        command = [THRUM, "render", self.scene, "--count", 11, "-o", "takes", *flags, "--resume"]
        self.call(
            "parallel",
            "-j4",
            "-q",
            *command,
            "--shard",
            "{}/4",
            ":::",
            1,
            2,
            3,
            4,
            env={"PARALLEL_HOME": self.folder},
        )
        self.assertEqual(len(files_in(self.folder / "whole")), 12)
        self.assertTrue(files_in(self.folder / "takes") == files_in(self.folder / "whole"))

    def test_a_killed_batch_resumes_and_can_be_extended(self):
        flags = ["--vary", "size=0.5..2", "--rate", "8000"]
        command = [
            THRUM,
            "render",
            self.scene,
            "--count",
            "400",
            "-o",
            "takes",
            "--jobs",
            "1",
            *flags,
        ]
        with subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not (self.folder / "takes/crate_003.wav").exists():
                time.sleep(0.001)
            process.kill()
        for count in (400, 410, 410):
            before = self.inodes()
            self.assertIn(
                f"{len(before)} of {count} takes are already",
                self.batch(count, *flags, "--resume").err,
            )
            self.assertLessEqual(before.items(), self.inodes().items())
        self.batch(410, *flags, folder="whole")
        self.assertTrue(files_in(self.folder / "takes") == files_in(self.folder / "whole"))

    def test_a_resume_trusts_no_file_of_another_recipe(self):
        self.batch(4)
        for flags in (["--seed", 1], ["--format", "pcm16"], ["--set", "shaped.freq=300"]):
            self.assertIn("cannot resume", self.batch(4, "--resume", *flags, status=1).err)
        for path in (self.folder / "takes").iterdir():
            os.utime(path, (time.time() - 10,) * 2)
        self.write("game/crate.yaml", SCENE.replace("900", "1200"))
        self.batch(4, "--resume", status=1)
        self.batch(4, "--shard", "1/2")
        self.assertIn("2 of 4 takes are already", self.batch(4, "--resume").err)
        self.batch(4, folder="whole")
        self.assertTrue(files_in(self.folder / "takes") == files_in(self.folder / "whole"))


if __name__ == "__main__":
    unittest.main()
