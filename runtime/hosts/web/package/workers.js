// Starts the Workers that load and render, from a browser's main thread.
/** @import { Job, ToWorker } from "./internal.js" */
import { ThrumError } from "./error.js";

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiling;
let running = 0;
/** @type {(() => void)[]} */
const waiting = [];

/** Not by streaming, which fails where the server does not know the type application/wasm. */
export function compiledModule() {
  compiling ??= (async () => {
    const response = await fetch(new URL("./thrum.wasm", import.meta.url));
    if (!response.ok) throw new ThrumError(`the server answered ${response.status} for ${response.url}`);
    return WebAssembly.compile(await response.arrayBuffer());
  })();
  compiling.catch(() => (compiling = undefined));
  return compiling;
}

/**
 * @param {string | URL} address
 * @returns {Pick<Job, "path" | "url">}
 */
export function locateUrl(address) {
  const url = new URL(address, globalThis.document?.baseURI ?? location.href);
  const name = url.pathname.startsWith("/") ? url.pathname.replace(/.*\//, "") : "";
  return { path: name || "patch.yaml", url: url.href };
}

/** Waits until a core is free, but for one that is left to the audio thread. */
async function takeTurn() {
  if (running < Math.max(2, navigator.hardwareConcurrency - 1)) ++running;
  else await new Promise((resolve) => waiting.push(() => resolve(undefined)));
}

function endTurn() {
  const next = waiting.shift();
  if (next) next();
  else --running;
}

/**
 * Gives a new Worker the job. If that succeeds, the caller terminates it.
 * @param {ToWorker} message
 * @param {AbortSignal} [signal]
 * @returns {Promise<{ worker: Worker, result: unknown }>}
 */
export async function runWorker(message, signal) {
  await takeTurn();
  /** @type {Worker | undefined} */
  let started;
  let abort = () => {};
  try {
    signal?.throwIfAborted();
    const worker = (started = new Worker(new URL("./worker.js", import.meta.url), { type: "module" }));
    const result = await new Promise((resolve, reject) => {
      abort = () => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      worker.onmessage = ({ data }) => ("result" in data ? resolve(data.result) : reject(new ThrumError(data.failure)));
      worker.onerror = (event) => reject(new ThrumError(`the Worker failed: ${event.message ?? "it cannot be loaded"}`));
      worker.postMessage(message, message.type === "load" ? [message.port] : []);
    });
    return { worker, result };
  } catch (error) {
    started?.terminate();
    throw error;
  } finally {
    signal?.removeEventListener("abort", abort);
    endTurn();
  }
}
