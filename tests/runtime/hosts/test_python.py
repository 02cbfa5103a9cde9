"""The Python package, installed with pip from a copy of the checkout."""

import shlex
import sys
import unittest
from pathlib import Path

from support import Case, same_flags


class Package(Case):
    def test_installs_offline_and_passes_its_tests_outside_the_checkout(self):
        source = self.copy_of_checkout()
        environment = self.plain_folder / "venv"
        self.call(
            sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", environment
        )
        python = environment / "bin/python"
        install = [python, "-m", "pip", "install", "--no-index", "--no-build-isolation", source]
        self.call(*install, env={"CMAKE_ARGS": shlex.join(same_flags())})
        source.rename(self.plain_folder / "gone")
        self.assertEqual(len(list(environment.rglob("thrum/py.typed"))), 1)
        print(self.call(python, "-B", Path(__file__).with_name("python_cases.py"), "-v").err)


if __name__ == "__main__":
    unittest.main()
