// The package, under Node.js. types.d.ts describes it.
/** @import { RenderOptions, Source } from "./types.js" */
import { readFileSync } from "node:fs";
import { sep } from "node:path";
import { fileURLToPath } from "node:url";

import { Engine } from "./engine.js";
import { jobOf } from "./job.js";

export { ThrumError } from "./error.js";
export { ThrumNode } from "./thrum-node.js";
export { encodeWav } from "./wav.js";

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiling;

/** @param {string | URL} address */
function locateFile(address) {
  const path = address instanceof URL || address.startsWith("file:") ? fileURLToPath(address) : address;
  return { path: path.replaceAll(sep, "/") };
}

/**
 * @param {Source} source
 * @param {RenderOptions} [options]
 */
export async function render(source, options = {}) {
  const job = jobOf(source, options, locateFile);
  compiling ??= WebAssembly.compile(new Uint8Array(readFileSync(new URL("./thrum.wasm", import.meta.url))));
  const module = await compiling;
  options.signal?.throwIfAborted();
  return new Engine(module, job, (path) => readFileSync(path)).render();
}
