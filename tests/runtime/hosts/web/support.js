// What the web tests share: the program, a scratch folder with patches, and the comparison of sounds.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../../../", import.meta.url));
export const PACKAGE = join(ROOT, "build-wasm/web/package");
export const RATE = 48000;
export const scratch = mkdtempSync(join(tmpdir(), "thrum-web-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

// WebAssembly has no fused multiply-add, so the program is kept from using one.
export const thrum = (...words) =>
  execFileSync(join(ROOT, "build/bin/thrum"), words.map(String), {
    cwd: scratch,
    env: { ...process.env, THRUM_SIMD: "sse4" },
    stdio: "pipe",
  });

export function write(name, contents) {
  const path = join(scratch, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

/** The channels of a WAV file of floats. */
export function readWav(bytes) {
  const file = Buffer.from(bytes);
  const chunks = {};
  for (let at = 12; at < file.length; at += 8 + 2 * Math.ceil(file.readUInt32LE(at + 4) / 2)) {
    chunks[file.toString("latin1", at, at + 4)] = file.subarray(at + 8, at + 8 + file.readUInt32LE(at + 4));
  }
  const length = chunks["fmt "].readUInt16LE(2);
  return Array.from({ length }, (_, c) =>
    Float32Array.from({ length: chunks.data.length / 4 / length }, (_, i) => chunks.data.readFloatLE(4 * (i * length + c))),
  );
}

export function reference(patch, ...flags) {
  thrum("render", patch, "-o", "reference.wav", ...flags);
  return readWav(readFileSync(join(scratch, "reference.wav")));
}

/** Returns the energy of the difference against that of `expected`, which must be 70 dB down. */
export function assertSame(found, expected) {
  assert.deepEqual(found.map((channel) => channel.length), expected.map((channel) => channel.length));
  let [energy, difference] = [0, 0];
  expected.forEach((channel, c) =>
    channel.forEach((sample, i) => {
      energy += sample ** 2;
      difference += (found[c][i] - sample) ** 2;
    }),
  );
  assert(energy > 1e-3, "the reference is silent");
  const db = 10 * Math.log10(difference / energy);
  assert(db <= -70, `the sounds differ by ${db.toFixed(1)} dB`);
  return db;
}

export const noise = (length, seed) =>
  Float32Array.from({ length }, () => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5);

// It has voices, a sample that must be resampled, awkward names, presets, MIDI and two outputs.
export const SCENE = `thrum: 1
name: Crate
inputs:
  hit: {type: trigger, about: Strikes it}
  size: {default: 1, min: 0.25, max: 4}
  tone: {type: choice, options: [lowpass, highpass]}
  cutoff: {default: 900 Hz, min: 100, max: 8000, cc: 74}
presets:
  groß: {size: 3, tone: highpass}
nodes:
  knock: {type: patch, file: ../parts/knock.yaml, voices: 2, hit: hit, size: size}
  thud: {type: sample_player, file: "音 #1%.wav", trigger: hit}
  shaped: {type: filter, in: knock + thud, mode: tone, freq: cutoff}
outputs: {left: shaped, right: 0.5 * knock}
`;
export const KNOCK = `thrum: 1
inputs: {hit: {type: trigger}, size: {default: 1}}
nodes:
  tap: {type: impulse, trigger: hit}
  body:
    type: resonator_bank
    in: tap
    trigger: hit
    pitch: 1 / size
    gain_spread: 0.3
    modes: [{freq: 420.5, decay: 0.15, gain: 0.5}, {freq: 1370, decay: 0.1, gain: 0.25}]
outputs: {out: body}
`;
export const EFFECT = `thrum: 1
name: Drive
inputs: {left: {type: audio}, right: {type: audio}}
nodes: {hot: {type: waveshaper, in: left, drive: 2}}
outputs: {left: 0.5 * right, right: 0.5 * hot}
`;
export const MISTAKE = "thrum: 1\nnodes:\n  a: {type: oscilator}\noutputs: {out: a}\n";

export function writePatches(encodeWav) {
  write("sounds/game/crate.yaml", SCENE);
  write("sounds/game/drive.yaml", EFFECT);
  write("sounds/game/音 #1%.wav", encodeWav({ rate: 44100, channels: [noise(700, 1)] }));
  write("sounds/parts/knock.yaml", KNOCK);
}
