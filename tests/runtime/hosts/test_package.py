"""The .deb, unpacked outside the checkout, and projects that are built against it."""

import shlex
import tempfile
import unittest
from pathlib import Path

from support import BUILD, ROOT, Case, read

PROJECT = """\
cmake_minimum_required(VERSION 3.25)
project(Game LANGUAGES C)
find_package(Thrum 0.1 REQUIRED)
foreach(library thrum thrum_static)
  add_executable(play_${{library}} "{source}")
  target_link_libraries(play_${{library}} PRIVATE Thrum::${{library}})
endforeach()
"""
PLAY = ROOT / "tests/runtime/hosts/programs/play.c"


class Package(Case):
    package = None

    def setUp(self):
        super().setUp()
        if Package.package is None:
            temporary = tempfile.TemporaryDirectory()
            self.addClassCleanup(temporary.cleanup)
            self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", temporary.name)
            (Package.package,) = Path(temporary.name).glob("thrum_*.deb")
        self.call("dpkg-deb", "--extract", self.package, self.plain_folder / "root")
        self.prefix = self.plain_folder / "root/usr"
        self.thrum = self.prefix / "bin/thrum"

    def test_names_what_it_needs_and_points_nowhere_into_the_build(self):
        depends = self.call("dpkg-deb", "--field", self.package, "Depends").out
        for name in ("libsndfile1", "libyaml-cpp", "libhwy", "libsoxr"):
            self.assertIn(name, depends)
        for path in self.prefix.rglob("*"):
            self.assertTrue(path.resolve().is_relative_to(self.prefix.resolve()), path)
            if path.is_file() and path.suffix != ".a":
                self.assertNotIn(bytes(BUILD), path.read_bytes(), path)
        entry = self.prefix / "share/applications/thrum-editor.desktop"
        self.assertEqual(self.call("desktop-file-validate", entry).out, "")
        for program in ("thrum-editor", "thrum-train"):
            self.assertEqual(
                (self.prefix / "bin" / program).exists(), (BUILD / "bin" / program).exists()
            )

    def test_renders_from_its_own_library_and_fits_and_exports(self):
        expected = self.render(ROOT / "patches/impacts/wood.yaml")
        own = self.prefix / "share/thrum/patches/impacts"
        (own / "wood.yaml").rename(own / "only-here.yaml")
        for name in ("impacts/only-here", "impacts/only-here.yaml"):
            self.assert_same(self.render(name, thrum=self.thrum), expected, 0)
        self.call(self.thrum, "fit", "modal", "rendered.wav", "-o", "fitted.yaml")
        self.call(self.thrum, "render", "fitted.yaml", "--count", 2, "-o", "takes")
        self.assertGreater(abs(read(self.folder / "takes/fitted_002.wav")).max(), 0.01)
        self.call(self.thrum, "export", "lv2", "fitted.yaml", "-o", "plugins")
        self.assertEqual(
            (self.folder / "plugins/fitted.lv2/thrum.so").read_bytes(),
            (self.prefix / "lib/thrum/thrum-lv2.so").read_bytes(),
        )

    def test_pd_finds_the_object_its_help_and_the_library(self):
        extra = self.prefix / "lib/pd/extra"
        result = self.pd(extra, extra / "thrum~/thrum~-help.pd", "-nostdpath", "-send", "pd quit")
        self.assertEqual(result.err, "")

    def test_find_package_gives_both_libraries_to_a_c_project(self):
        self.write("project/CMakeLists.txt", PROJECT.format(source=PLAY))
        for source in ("project", self.prefix / "share/doc/thrum/examples"):
            build = self.plain_folder / Path(source).name
            self.call(
                "cmake", source, "-B", build, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={self.prefix}"
            )
            self.call("ninja", "-C", build)
        for name in ("play_thrum", "play_thrum_static"):
            self.assert_plays_the_scene(self.plain_folder / "project" / name)
        self.call(self.plain_folder / "project/play_thrum", "impacts/glass", 48000, 0, 1)

    def test_pkg_config_gives_both_libraries(self):
        libraries = next(self.prefix.rglob("libthrum.so")).parent
        env = {"PKG_CONFIG_PATH": libraries / "pkgconfig", "LD_LIBRARY_PATH": libraries}
        for static in ([], ["--static"]):
            flags = self.call("pkg-config", *static, "--cflags", "--libs", "thrum", env=env).out
            flags = flags.replace("-lthrum", "-l:libthrum.a") if static else flags
            self.call("cc", PLAY, "-o", "play", *shlex.split(flags))
            self.assert_plays_the_scene("./play", None if static else env)


if __name__ == "__main__":
    unittest.main()
