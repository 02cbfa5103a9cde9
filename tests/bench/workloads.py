"""Two workloads, each written for Thrum and for its peers.

modes: 512 fixed resonators driven by white noise.
winds: 64 voices of noise through a band-pass whose centre and level follow a sine LFO.

Each engine's function writes its files into `folder`, and returns the command that renders
`seconds` of `work`. Faust's -vec mode is left out: it is slower on winds, and takes many minutes
to compile modes.
"""

import struct
import subprocess

import numpy as np
from harness import THRUM

RATE = 48000
rng = np.random.default_rng(1)
MODES = list(zip(np.geomspace(80, 16000, 512).round(2), rng.uniform(0.2, 3, 512).round(3)))
WINDS = list(zip(rng.uniform(300, 2000, 64).round(1), rng.uniform(0.1, 2, 64).round(3)))


def coefficients(freq, decay):
    r = 10 ** (-3 / (decay * RATE))
    return 2 * r * np.cos(2 * np.pi * freq / RATE), -r * r


def thrum_patch(work, rows=None):
    """`rows` stand in for MODES or WINDS."""
    rows = rows or (MODES if work == "modes" else WINDS)
    if work == "modes":
        modes = "".join(f"      - {{freq: {f}, decay: {d}, gain: 0.00001}}\n" for f, d in rows)
        return (
            "thrum: 1\nnodes:\n  air: {type: noise}\n  body:\n    type: resonator_bank\n"
            f"    in: air\n    modes:\n{modes}outputs:\n  out: body\n"
        )
    text = "thrum: 1\nnodes:\n"
    for i, (f, r) in enumerate(rows):
        text += (
            f"  n{i}: {{type: noise}}\n  l{i}: {{type: lfo, rate: {r}}}\n"
            f"  f{i}: {{type: filter, mode: bandpass, in: n{i}, q: 8, freq: {f} + 200 * l{i}}}\n"
        )
    return (
        text
        + "outputs:\n  out: "
        + " + ".join(f"f{i} * (0.02 + 0.01 * l{i})" for i in range(len(rows)))
        + "\n"
    )


FAUST_MAIN = """#include <faust/dsp/dsp.h>
#include <faust/gui/UI.h>
#include <faust/gui/meta.h>
#include <cstdio>
#include <cstdlib>
#include "dsp.h"
int main(int, char** v) { auto* d = new mydsp; d->init(48000); float b[256]; float* o = b;
  FILE* f = fopen("out.raw", "wb");
  for (long n = 0; n < atol(v[1]) * 48000; n += 256) {
    d->compute(256, nullptr, &o); fwrite(b, 4, 256, f); } }
"""


def faust(work, folder, seconds):
    program = folder / "faust"
    if not program.exists():
        if work == "modes":
            parts = ",".join(
                "(+ ~ (_ <: *(%.9f), (mem : *(%.9f)) :> _))" % coefficients(f, d) for f, d in MODES
            )
            body = f"no.noise * 0.00001 <: {parts} :> _"
        else:
            body = (
                f"no.multinoise({len(WINDS)}) : "
                + ",".join(
                    f"(fi.svf.bp({f} + 200 * os.osc({r}), 8) * (0.02 + 0.01 * os.osc({r})))"
                    for f, r in WINDS
                )
                + " :> _"
            )
        (folder / "p.dsp").write_text(f'import("stdfaust.lib");\nprocess = {body};\n')
        (folder / "main.cpp").write_text(FAUST_MAIN)
        subprocess.run(["faust", "-t", "0", "p.dsp", "-o", "dsp.h"], check=True, cwd=folder)
        subprocess.run(
            ["g++", "-O3", "-march=native", "-ffast-math", "main.cpp", "-o", program],
            check=True,
            cwd=folder,
        )
    return [str(program), str(seconds)]


def csound(work, folder, seconds):
    if work == "modes":
        lines = ["an rand 0.00001", "asum = 0"]
        for i, (f, d) in enumerate(MODES):
            lines += [f"a{i} reson an, {f}, {2.2 / d:.4f}", f"asum += a{i}"]
    else:
        lines = ["asum = 0"]
        for i, (f, r) in enumerate(WINDS):
            lines += [
                f"an{i} rand 1, {(i + 1) / (len(WINDS) + 1):.4f}",
                f"k{i} oscili 1, {r}",
                f"kf = {f} + 200 * k{i}",
                f"a{i} butterbp an{i}, kf, kf / 8",
                f"asum += a{i} * (0.02 + 0.01 * k{i})",
            ]
    (folder / "p.csd").write_text(
        "<CsoundSynthesizer>\n<CsInstruments>\nsr=48000\nksmps=64\nnchnls=1\n0dbfs=1\ninstr 1\n"
        + "\n".join(lines)
        + "\nout asum\nendin\n</CsInstruments>\n"
        + f"<CsScore>\ni1 0 {seconds}\n</CsScore>\n</CsoundSynthesizer>\n"
    )
    return ["csound", "-d", "-m0", "-f", "-W", "-o", "csound.wav", "p.csd"]


def pure_data(work, folder, seconds):
    boxes, wires = [], []

    def box(text, *sources, kind="obj"):
        boxes.append(f"#X {kind} 0 0 {text};")
        wires.extend(
            f"#X connect {s} 0 {len(boxes) - 1} {inlet};" for inlet, s in enumerate(sources)
        )
        return len(boxes) - 1

    start = box("loadbang")
    box("\\; pd dsp 1", start, kind="msg")
    box("\\; pd quit", box(f"delay {seconds * 1000}", start), kind="msg")
    out = box("dac~ 1")
    if work == "modes":
        noise = box("noise~")
        ends = [box(f"bp~ {f} {f * d / 2.2:.1f}", noise) for f, d in MODES]
    else:
        ends = []
        for f, r in WINDS:
            lfo = box(f"osc~ {r}")
            band = box("vcf~ 8", box("noise~"), box(f"+~ {f}", box("*~ 200", lfo)))
            ends.append(box("*~", band, box("+~ 0.02", box("*~ 0.01", lfo))))
    wires.extend(f"#X connect {e} 0 {out} 0;" for e in ends)
    (folder / "p.pd").write_text("\n".join(["#N canvas 0 0 400 300 12;", *boxes, *wires, ""]))
    return ["pd", "-nogui", "-noaudio", "-nomidi", "-nrt", "-batch", "-r", "48000", "p.pd"]


def supercollider(work, folder, seconds):
    constants, units = [], []

    def unit(name, rate, *inputs, special=0, outputs=1):
        data = (
            bytes([len(name)])
            + name.encode()
            + struct.pack(">biih", rate, len(inputs), outputs, special)
        )
        for value in inputs:
            if isinstance(value, tuple):
                data += struct.pack(">ii", *value)
            else:
                constants.append(value)
                data += struct.pack(">ii", -1, len(constants) - 1)
        units.append(data + bytes([rate]) * outputs)
        return (len(units) - 1, 0)

    if work == "modes":
        spec = [v for f, d in MODES for v in (f, 0.00001, d)]
        total = unit("Klank", 2, unit("WhiteNoise", 2), 1, 0, 1, *spec)
    else:
        total = unit("DC", 2, 0)
        for f, r in WINDS:
            lfo = unit("SinOsc", 1, r, 0)
            band = unit("BPF", 2, unit("WhiteNoise", 2), unit("MulAdd", 1, lfo, 200, f), 1 / 8)
            total = unit("MulAdd", 2, band, unit("MulAdd", 1, lfo, 0.01, 0.02), total)
    unit("Out", 2, 0, total, outputs=0)
    blob = (
        b"SCgf"
        + struct.pack(">ih", 2, 1)
        + b"\1p"
        + struct.pack(f">i{len(constants)}f", len(constants), *constants)
        + struct.pack(">iii", 0, 0, len(units))
        + b"".join(units)
        + b"\0\0"
    )
    (folder / "p.scsyndef").write_bytes(blob)

    def text(s):
        return s.encode() + b"\0" * (4 - len(s) % 4)

    def bundle(time, message):
        body = b"#bundle\0" + struct.pack(">IIi", time, 0, len(message)) + message
        return struct.pack(">i", len(body)) + body

    (folder / "p.osc").write_bytes(
        bundle(0, text("/d_load") + text(",s") + text("p.scsyndef"))
        + bundle(0, text("/s_new") + text(",siii") + text("p") + struct.pack(">iii", 1000, 0, 0))
        + bundle(seconds, text("/c_set") + text(",ii") + struct.pack(">ii", 0, 0))
    )
    return ["scsynth", "-o", "1", "-D", "0", "-N", "p.osc", "_", "sc.wav", "48000", "WAV", "float"]


def thrum(work, folder, seconds):
    (folder / "p.yaml").write_text(thrum_patch(work))
    return [str(THRUM), "render", "p.yaml", "--duration", str(seconds), "-o", "thrum.wav"]


PEERS = {"SuperCollider": supercollider, "Csound": csound, "Pure Data": pure_data, "Faust": faust}
