"""The VST3 and CLAP cases under Wine, with the zip's thrum.exe. scripts/cross windows runs this."""

import re
import shutil
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "runtime/hosts"))
import test_plugins  # noqa: E402
from support import ROOT, THRUM, Case, files_in  # noqa: E402
from windows_cases import on_drive  # noqa: E402

WINDOWS = ROOT / "build-windows"


class UnderWine:
    host_command = ["wine", WINDOWS / "bin/host_plugin.exe"]
    replaces_loaded_binaries = False
    native = staticmethod(on_drive)

    @classmethod
    def setUpClass(cls):
        home = Path(cls.enterClassContext(tempfile.TemporaryDirectory())) / "ツール files"
        with zipfile.ZipFile(next(WINDOWS.glob("*.zip"))) as archive:
            archive.extractall(home)
        (cls.prefix,) = home.iterdir()
        cls.thrum_command = ["wine", cls.prefix / "bin/thrum.exe"]

    def test_the_binary_exports_only_its_entry_points_and_needs_only_windows(self):
        self.export(self.scene)
        library = shutil.copy(self.binary("crate"), self.folder / "crate.dll")
        headers = self.call("x86_64-w64-mingw32-objdump", "-p", library).out
        names = headers.split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
        self.assertEqual(set(re.findall(r"\] (\w+)", names)), self.entry_points)
        self.call("/usr/bin/python3", ROOT / "tests/cross/check_library.py", library)

    def test_linux_exports_the_same_plugin_with_the_files_of_the_zip(self):
        linux = self.plain_folder / "linux"
        shutil.copytree(self.prefix / "lib/thrum", linux / "lib/thrum")
        (linux / "share/thrum/patches").mkdir(parents=True)
        flags = ["--platform", "windows", "-o", "from-linux"]
        found = self.call(shutil.copy(THRUM, linux), "export", self.format, self.scene, *flags)
        self.assertEqual(found.out.strip(), self.export(self.scene).out.strip())
        there, here = (set(files_in(self.folder / name)) for name in ("from-linux", "out"))
        self.assertEqual(there, here)
        crate = self.host.open(self.path("crate", "from-linux")).activate()
        expected = self.render(self.scene, "--duration", 0.1)
        self.assert_same(crate.play(4800, [(0, "hit", 1)]), expected)


class Clap(UnderWine, test_plugins.ClapCases, Case):
    entry_points = {"clap_entry"}


class Vst3(UnderWine, test_plugins.Vst3Cases, Case):
    entry_points = {"GetPluginFactory", "InitDll", "ExitDll"}


if __name__ == "__main__":
    unittest.main()
