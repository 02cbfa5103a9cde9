// node module.mjs thrum.wasm: calls the C API from JavaScript, with no files.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const wasi = new WASI({ version: "preview1" });
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), {
  wasi_snapshot_preview1: wasi.wasiImport,
});
wasi.initialize(instance);
const api = instance.exports;
const bytes = () => Buffer.from(api.memory.buffer);
const [handle, error] = [api.malloc(4), api.malloc(4)];
const pointerAt = (address) => bytes().readUInt32LE(address);

const header = readFileSync(new URL("../../runtime/hosts/c/thrum.h", import.meta.url), "utf8");
for (const [, name] of header.matchAll(/^THRUM_API [^(]*\b(thrum_\w+)\(/gm)) assert(api[name], name);

function load(text) {
  const address = api.malloc(text.length);
  bytes().write(text, address);
  const status = api.thrum_patch_load_memory(address, text.length, 0, 48000, 0, handle, error);
  api.free(address);
  return status;
}

// Many times, since each exception must also give back the stack that it unwinds.
for (let i = 0; i < 2000; ++i) {
  assert.equal(load("thrum: 1\nnodes: {a: {type: oscilator}}\noutputs: {out: a}\n"), 5);
  const message = api.thrum_error_message(pointerAt(error));
  assert.match(bytes().toString("utf8", message, bytes().indexOf(0, message)), /'oscillator'/);
  api.thrum_error_free(pointerAt(error));
}

assert.equal(load("thrum: 1\nnodes: {a: {type: oscillator, freq: 1000}}\noutputs: {out: a}\n"), 0);
assert.equal(api.thrum_instance_create(pointerAt(handle), 0n, handle, error), 0);
const frames = 480;
const [samples, channels] = [api.malloc(4 * frames), api.malloc(4)];
bytes().writeUInt32LE(samples, channels);
assert.equal(api.thrum_instance_process(pointerAt(handle), 0, 0, channels, 1, frames), 0);
new Float32Array(api.memory.buffer, samples, frames).forEach((sample, i) => {
  assert(Math.abs(sample - Math.sin((2 * Math.PI * i) / 48)) < 1e-4, `frame ${i} is ${sample}`);
});
console.log("The module loads a patch, plays it and reports mistakes.");
