"""A project that takes Thrum by FetchContent. That compiles the whole library, so the same build
serves for ThreadSanitizer."""

import os
import unittest

from support import ROOT, Case

PROJECT = """\
cmake_minimum_required(VERSION 3.25)
project(Game LANGUAGES C CXX)
include(FetchContent)
FetchContent_Declare(Thrum GIT_REPOSITORY "{url}" GIT_TAG main)
FetchContent_MakeAvailable(Thrum)

add_executable(play "{programs}/play.c")
target_link_libraries(play PRIVATE Thrum::thrum)
add_executable(threads "{programs}/threads.c")
target_link_libraries(threads PRIVATE Thrum::thrum_static)
"""


class FetchContent(Case):
    def test_builds_only_the_library_which_is_clean_under_thread_sanitizer(self):
        source = self.copy_of_checkout()
        git = ["git", "-c", "user.name=Test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
        for words in (["init", "-b", "main"], ["add", "."], ["commit", "--no-verify", "-m", "All"]):
            self.call(*git, *words, cwd=source)
        game = self.plain_folder / "game"
        game.mkdir()
        (game / "CMakeLists.txt").write_text(
            PROJECT.format(url=source.as_uri(), programs=ROOT / "tests/runtime/hosts/programs")
        )
        # With paths relative to the project, ccache knows the files from the last run.
        options = [
            f"-DCMAKE_CXX_COMPILER_LAUNCHER=env;CCACHE_BASEDIR={game};CCACHE_NOHASHDIR=1;ccache"
        ]
        options += [f"-DCMAKE_{each}_FLAGS=-fsanitize=thread -O1" for each in ("C", "CXX")]
        self.call("cmake", "-B", "build", "-G", "Ninja", *options, cwd=game)
        cache = (game / "build/CMakeCache.txt").read_text().lower()
        self.assertNotRegex(cache, r"(?m)^(qt6|cairo|rtaudio|rtmidi|gtest|cli11|eigen3|torch)_")
        self.call("ninja", "-C", "build", "-j", os.cpu_count(), cwd=game)

        env = {**self.german(), "TSAN_OPTIONS": "halt_on_error=1"}
        self.assert_plays_the_scene(game / "build/play", env)
        self.assertIn("__tsan_write4", self.call("nm", next(game.rglob("libthrum.a"))).out)
        for patch in (self.scene, ROOT / "patches/impacts/glass.yaml"):
            result = self.call(game / "build/threads", patch, env=env)
            self.assertEqual((result.out, result.err), ("0,5\n", ""))


if __name__ == "__main__":
    unittest.main()
