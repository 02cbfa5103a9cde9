// The package as npm packs and installs it, under Node.js.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

import { KNOCK, MISTAKE, PACKAGE, RATE, ROOT, SCENE } from "./support.js";
import { assertSame, noise, readWav, reference, scratch, write, writePatches } from "./support.js";

const npm = (...words) => execFileSync("npm", [...words, "--offline", "--loglevel=error"], { cwd: scratch }).toString();
write("package.json", '{"type": "module"}');
npm("install", npm("pack", PACKAGE).trim(), "--no-audit", "--no-fund");
const { ThrumError, ThrumNode, encodeWav, render } = await import(
  pathToFileURL(write("user.js", 'export * from "thrum";'))
);
writePatches(encodeWav);
const crate = join(scratch, "sounds/game/crate.yaml");

test("the module is under 1 MB gzipped", () => {
  assert(gzipSync(readFileSync(join(PACKAGE, "thrum.wasm"))).length < 1e6);
});

test("renders what the command does, length included", async () => {
  for (const patch of [crate, ...["impacts/glass", "neural/gravel-step"].map((name) => `${ROOT}patches/${name}.yaml`)]) {
    assertSame((await render(patch, { seed: 3 })).channels, reference(patch, "--seed", 3));
  }
});

test("takes a rate, a duration, a preset, settings and any seed", async () => {
  const seed = 2n ** 64n - 1n;
  const options = { rate: 22050, duration: 0.3, preset: "groß", settings: { cutoff: "2 kHz", "knock.size": 2 }, seed };
  const flags = ["--rate", 22050, "--duration", 0.3, "--preset", "groß", "--seed", seed];
  const sound = await render(pathToFileURL(crate), options);
  assert.equal(sound.rate, 22050);
  assertSame(sound.channels, reference(crate, ...flags, "--set", "cutoff=2 kHz", "--set", "knock.size=2"));
});

test("plays a score", async () => {
  const score = `${"# a long comment\n".repeat(9000)}0,hit,\n0.1,size,2\n0.25,hit,-6 dB\n`;
  assertSame((await render(crate, { score })).channels, reference(crate, "--score", write("score.csv", score)));
});

test("feeds audio inputs, and writes WAV files that the command reads", async () => {
  const input = [noise(5000, 2), noise(5000, 3)];
  const wav = encodeWav({ rate: RATE, channels: input });
  assert.deepEqual(readWav(wav), input);
  const drive = join(scratch, "sounds/game/drive.yaml");
  assertSame((await render(drive, { input })).channels, reference(drive, "--input", write("input.wav", wav)));
});

test("reads a patch and its files from memory", async () => {
  const files = { "../parts/knock.yaml": KNOCK, "./音 #1%.wav": readFileSync(join(scratch, "sounds/game/音 #1%.wav")) };
  assertSame((await render({ text: SCENE, files })).channels, reference(crate));
});

test("passes warnings on", async () => {
  const text = "thrum: 1\nduration: 0.1\nnodes: {a: {type: noise}, b: {type: noise}}\noutputs: {out: a}\n";
  assert.match((await render({ text })).warnings.join(), /^patch.yaml:3:\d+: .*'b'/);
});

test("names the cause of each failure", async () => {
  const mistake = { name: "ThrumError", file: "hum.yaml", line: 3, column: 13, reason: /'oscillator'/ };
  await assert.rejects(render({ text: MISTAKE, path: "hum.yaml" }), mistake);
  await assert.rejects(render(join(scratch, "none.yaml")), /none.yaml': ENOENT/);
  await assert.rejects(render({ text: SCENE }), /knock.yaml': it is not among the patch's files/);
  await assert.rejects(render(crate, { settings: { sise: 2 } }), /'size'/);
  await assert.rejects(render(crate, { score: "0,kick,1\n" }), /score:1:\d+: .*'kick'/);
  await assert.rejects(render(crate, { rate: 100 }), /8000 to 192000/);
  await assert.rejects(render(crate, { seed: -1 }), /a seed must be/);
  await assert.rejects(render(crate, { duration: 0 }), /a duration must be/);
  await assert.rejects(render(42), ThrumError);
  await assert.rejects(ThrumNode.create({}, crate), /no AudioWorklet/);
});
