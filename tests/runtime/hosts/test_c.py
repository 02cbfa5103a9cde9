"""C programs on libthrum, built on FFTW and on KissFFT."""

import re
import unittest

import numpy as np
from support import BUILD, ROOT, Case, noise, same_flags


class Library(Case):
    def test_a_german_users_program_gives_the_samples_of_render(self):
        played = self.assert_plays_the_scene(BUILD / "bin/host_play", self.german())
        self.assertEqual(played.err, "0,5\n")

    def test_instances_on_several_threads_match_their_solo_renders(self):
        self.call(BUILD / "bin/host_threads", "impacts/glass")

    def test_a_host_with_its_own_threaded_fftw_neither_races_nor_threads_our_plans(self):
        self.write_audio("parts/room.wav", noise(40000, 2))
        self.assertEqual(self.call(BUILD / "bin/host_fftw", self.scene).out, "0\n")

    def test_the_example_plays_bouncing_glasses_to_their_end(self):
        mix = np.frombuffer(self.call(BUILD / "bin/host_game_loop", self.scene).stdout, "f4")
        self.assertGreater(np.abs(mix).max(), 0.01)
        self.assertLess(np.abs(mix[-256:]).max(), 1e-4)

    def test_exports_what_the_header_declares_and_each_is_tagged(self):
        header = (ROOT / "runtime/hosts/c/thrum.h").read_text()
        tagged = r"/\* \[(?:control|audio|any)\](?:[^/]|(?<!\*)/)*/\nTHRUM_API [^(]*\b(thrum_\w+)\("
        self.assertEqual(
            self.exports_of(BUILD / "lib/libthrum.so"), set(re.findall(tagged, header))
        )

    def test_the_header_is_c99(self):
        flags = ["-std=c99", "-pedantic-errors", "-Wall", "-Werror", "-fsyntax-only"]
        self.call("cc", *flags, ROOT / "runtime/hosts/c/thrum.h")

    def test_links_no_toolkit(self):
        linked = self.call("ldd", BUILD / "lib/libthrum.so").out
        self.assertNotRegex(linked.lower(), "libqt|rtaudio|rtmidi|torch|cairo")

    def test_on_kissfft_it_sounds_the_same_and_links_no_fftw(self):
        source = self.copy_of_checkout()
        options = ["-DTHRUM_FFT=kissfft", "-DTHRUM_PROGRAMS=OFF", *same_flags()]
        self.call("cmake", "-B", "build", "-G", "Ninja", *options, cwd=source)
        self.call("ninja", "-C", "build", "-j2", cwd=source)
        self.call("cmake", "--install", "build", "--prefix", "prefix", cwd=source)
        libraries = next((source / "prefix").rglob("libthrum.so")).parent
        env = {"LD_LIBRARY_PATH": libraries, "PKG_CONFIG_PATH": libraries / "pkgconfig"}
        linked = self.call("ldd", BUILD / "bin/host_play", env=env).out
        self.assertIn("kissfft", linked)
        self.assertNotIn(
            "fftw", linked + self.call("pkg-config", "--static", "--libs", "thrum", env=env).out
        )
        self.assert_plays_the_scene(BUILD / "bin/host_play", env)


if __name__ == "__main__":
    unittest.main()
