// Checks a caller's source and options.
/** @import { Job } from "./internal.js" */
/** @import { InlinePatch, NodeOptions, RenderOptions, Source } from "./types.js" */
import { ThrumError } from "./error.js";

/** @param {number | bigint} seed */
export function checkedSeed(seed) {
  if ((typeof seed === "bigint" || Number.isInteger(seed)) && seed >= 0 && seed < 2n ** 64n) {
    return BigInt(seed);
  }
  throw new ThrumError(`a seed must be a whole number from 0 to 2^64 - 1, not ${seed}`);
}

/** @param {string} path */
const tidy = (path) => path.replace(/^(\.\/)+/, "");

/** @param {InlinePatch} source */
function inline(source) {
  if (source?.text === undefined) {
    throw new ThrumError("a patch must be a URL, a path, or an object with its `text`");
  }
  const path = tidy(source.path ?? "patch.yaml");
  const files = new Map(Object.entries(source.files ?? {}).map(([name, file]) => [tidy(name), file]));
  return { path, files: files.set(path, source.text) };
}

/**
 * @param {Source} source
 * @param {RenderOptions & NodeOptions} options
 * @param {(address: string | URL) => { path: string, url?: string }} locate
 * @returns {Job}
 */
export function jobOf(source, options, locate) {
  const { rate = 48000, seed = 0, preset, settings = {}, maxEvents, duration, score, input } = options;
  if (duration !== undefined && !(duration > 0)) {
    throw new ThrumError(`a duration must be above 0, not ${duration}`);
  }
  if (input?.some((channel) => channel.length !== input[0].length)) {
    throw new ThrumError("the input's channels differ in length");
  }
  return {
    ...(typeof source === "string" || source instanceof URL ? locate(source) : inline(source)),
    rate,
    seed: checkedSeed(seed),
    preset,
    settings: Object.entries(settings).map(([name, value]) => `${name}=${value}`),
    maxEvents,
    duration,
    score,
    input,
  };
}
