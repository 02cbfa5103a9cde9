// The package, in a browser. types.d.ts describes it.
/** @import { Rendered, RenderOptions, Source } from "./types.js" */
import { jobOf } from "./job.js";
import { compiledModule, locateUrl, runWorker } from "./workers.js";

export { ThrumError } from "./error.js";
export { ThrumNode } from "./thrum-node.js";
export { encodeWav } from "./wav.js";

/**
 * @param {Source} source
 * @param {RenderOptions} [options]
 */
export async function render(source, options = {}) {
  const job = jobOf(source, options, locateUrl);
  const { worker, result } = await runWorker({ type: "render", module: await compiledModule(), job }, options.signal);
  worker.terminate();
  return /** @type {Rendered} */ (result);
}
