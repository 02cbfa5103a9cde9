// node run_wasi.mjs PROGRAM.wasm ARGUMENT...: runs a WASI program. It can open what is under the
// current folder, and under each folder that an argument names by its full path.
import { readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const folders = [".", ...args.slice(1).filter(isAbsolute)];
const preopens = Object.fromEntries(folders.map((folder) => [folder, folder]));
const wasi = new WASI({ version: "preview1", args, preopens, returnOnExit: true });
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), {
  wasi_snapshot_preview1: wasi.wasiImport,
});
process.exitCode = wasi.start(instance);
