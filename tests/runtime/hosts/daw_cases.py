"""Exported plug-ins in Ardour and in Qtractor's scanner. scripts/daws runs this."""

import os
import subprocess
import unittest
from pathlib import Path
from xml.etree.ElementTree import SubElement, parse

import numpy as np
from plugin_support import ORGAN, PIPE, TUNE, midi_file
from support import RATE, SCENE, THRUM, Case, read

SCRIPT = Path(__file__).with_name("ardour_session.lua")
# The script automates the seeds on this frame, so from there the plug-ins play what a render does.
# It moves the crate's size 4400 frames later.
START = 25600


class Daws(Case):
    def setUp(self):
        super().setUp()
        self.write("pipe.yaml", PIPE)
        self.home = self.plain_folder / "home"
        self.env = {
            "HOME": self.home,
            "XDG_CONFIG_HOME": self.home / ".config",
            "XDG_CACHE_HOME": self.home / ".cache",
        }

    def installed(self, package, name):
        files = self.call("dpkg-query", "--listfiles", package).out.splitlines()
        return next(Path(file) for file in files if file.endswith("/" + name))

    def export(self, kind, patch):
        self.call(THRUM, "export", kind, patch, "-o", self.home / f".{kind}")
        return self.home / f".{kind}/{patch.stem}.{kind}"

    def add_clip(self, session, track, messages):
        """Ardour's Lua cannot import a MIDI file, so this writes it into the session."""
        later = [(START + frame, *rest) for frame, *rest in messages]
        (session / f"interchange/session/midifiles/{track}.mid").write_bytes(midi_file(later, 25))
        tree = parse(session / "session.ardour")
        number = int(tree.getroot().get("id-counter"))
        tree.getroot().set("id-counter", str(number + 2))
        about = {"name": f"{track}.mid", "type": "midi", "id": str(number)}
        source = SubElement(tree.find("Sources"), "Source", about, flags="", origin="")
        for channel in (0, 1):
            controls = [f"midicc-{channel}-{controller}" for controller in (6, 74, 100, 101)]
            for name in controls + [f"midi-pitch-bender-{channel}"]:
                SubElement(source, "InterpolationStyle", parameter=name, style="Discrete")
        about |= {"id": str(number + 1), "source-0": str(number), "master-source-0": str(number)}
        playlist = tree.find(f"Playlists/Playlist[@name='{track}']")
        SubElement(playlist, "Region", about, start="b0", length="b7680@b0", channels="1")
        tree.write(session / "session.ardour")

    def ardour(self, *words):
        ran = self.call("timeout", 600, "ardour7-lua", SCRIPT, *words, env=self.env)
        self.assertIn("finished", ran.out, ran.err)

    def install_in_ardour(self, patch):
        bundle = self.export("vst3", patch)
        # Ardour trusts a scan only if it is at least a second younger than the binary.
        os.utime(next(bundle.rglob("*.so")), (0, 1e9))
        scanner = self.installed("ardour", "ardour-vst3-scanner")
        self.call(scanner, "-f", bundle, env={**self.env, "LD_LIBRARY_PATH": scanner.parent})

    def test_ardour_records_two_vst3s_as_rendered_and_again_when_reopened(self):
        limiter = "  safe: {type: limiter, left: level * pipes, lookahead: 1 ms}\n"
        limited = ORGAN.split("outputs")[0] + limiter + "outputs: {out: safe.left}"
        mono = SCENE.split("  safe:")[0] + "outputs: {out: room.left}\n"
        mono += "presets: {Large: {size: 4}, Thin: {tone: highpass}}"
        organ, crate = self.write("organ.yaml", limited), self.write("game/crate.yaml", mono)
        self.install_in_ardour(organ)
        self.install_in_ardour(crate)
        session = self.plain_folder / "session"
        self.ardour("make", session)
        self.add_clip(session, "Organ", TUNE)
        keys = [(1000, 0x90, 60, 127), (4000, 0x90, 61, 127), (27000, 0x90, 62, 127)]
        self.add_clip(session, "Crate", keys + [(28000, 0x80, key, 0) for key in (60, 61, 62)])

        # Ardour plays the organ's notes earlier by its latency.
        early = [(frame - RATE // 1000, *rest) for frame, *rest in TUNE]
        (self.folder / "tune.mid").write_bytes(midi_file(early))
        rows = [f"{frame / RATE},hit,1,\n" for frame, *_ in keys] + [f"{4400 / RATE},size,3,10 ms"]
        flags = ["--score", self.write("crate.csv", "".join(rows)), "--duration", 1, "--seed", 5]
        flags += ["--set", "size=2", "--preset", "Thin"]
        expected = {"Crate": self.render(crate, *flags)}
        # The tune's controller moves the level, which the session then keeps.
        for take, level in (("first", 0.25), ("second", 100 / 127)):
            flags = ["--score", "tune.mid", "--duration", 1, "--set", f"level={level}"]
            expected["Organ"] = self.render(organ, *flags)
            self.ardour(take, session, START + RATE)
            for name, sound in expected.items():
                (path,) = session.glob(f"interchange/*/audiofiles/*{take} {name}*.wav")
                before, recorded, _ = np.split(read(path), [START, START + len(sound)])
                print(f"{name}, {take} take: {np.abs(recorded - sound).max():.1e} from the render")
                self.assertFalse(before.any())
                self.assert_same(recorded, sound)

    def test_qtractor_scans_claps(self):
        patches = [self.write("organ.yaml", ORGAN), self.effect]
        paths = [self.export("clap", patch) for patch in patches]
        scan = subprocess.run(
            [self.installed("qtractor", "qtractor_plugin_scan")],
            input="".join(f"CLAP:{path}\n" for path in paths),
            capture_output=True,
            text=True,
            check=True,
        )
        organ, effect = (line.split("|") for line in scan.stdout.splitlines())
        # The name, then audio, MIDI and controls in and out.
        self.assertEqual(organ[:5], ["CLAP", "Organ", "0:1", "1:0", "5:0"])
        self.assertEqual(effect[:5], ["CLAP", "hot", "2:2", "0:0", "2:0"])
        self.assertNotEqual(organ[-1], effect[-1])


if __name__ == "__main__":
    unittest.main()
