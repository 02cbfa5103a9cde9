// The main thread's side of a ThrumNode: it checks each call, and posts it to processor.js.
/** @import { FromProcessor, Loaded, ToProcessor } from "./internal.js" */
/** @import { Block, Glide, Input, NodeOptions, Source, When } from "./types.js" */
import { ThrumError } from "./error.js";
import { checkedSeed, jobOf } from "./job.js";
import { compiledModule, locateUrl, runWorker } from "./workers.js";

const MAX_CHANNELS = 32; // of Web Audio
const MAX_FLOAT = 3.4e38;
const MAX_GLIDE_FRAMES = 2 ** 31 - 1;

// So that the package can be imported where there are no worklets, as on a server.
const Base = globalThis.AudioWorkletNode ?? EventTarget;

/** @type {WeakMap<BaseAudioContext, Promise<void>>} */
const registered = new WeakMap();

/** @param {BaseAudioContext} context */
function registerProcessor(context) {
  if (!context?.audioWorklet) {
    throw new ThrumError("there is no AudioWorklet here; it needs an audio context, on https or localhost");
  }
  const adding = registered.get(context) ?? context.audioWorklet.addModule(new URL("./processor.js", import.meta.url));
  registered.set(context, adding);
  adding.catch(() => registered.delete(context));
  return adding;
}

/** @type {(kind: string, name: unknown, known: string[]) => number} */
function indexAmong(kind, name, known) {
  const index = known.indexOf(/** @type {string} */ (name));
  if (index >= 0) return index;
  throw new ThrumError(`there is no ${kind} '${name}'${known.length > 0 ? `; expected ${known.join(", ")}` : ""}`);
}

/** @type {(what: string, value: unknown, min?: number) => number} */
function checkedNumber(what, value, min = -Infinity) {
  if (typeof value === "number" && Number.isFinite(value) && value >= min) return value;
  throw new ThrumError(`${what} must be a finite number${min === 0 ? " from 0" : ""}, not ${value}`);
}

export class ThrumNode extends Base {
  #seed;
  #paused;
  #worker;
  #reusedTakes = 0;
  #disposed = false;
  /** @type {{ resolve: () => void, reject: (error: unknown) => void }[]} In the order of their answers. */
  #asked = [];
  /** @type {((block: Block) => void) | null} */
  #listener = null;

  /**
   * @param {BaseAudioContext} context
   * @param {Source} source
   * @param {NodeOptions} [options]
   */
  static async create(context, source, options = {}) {
    const { signal, paused = false, maxEvents = 4096 } = options;
    const [, module] = await Promise.all([registerProcessor(context), compiledModule()]);
    const job = jobOf(source, { ...options, maxEvents, rate: context.sampleRate }, locateUrl);
    const { port1, port2 } = new MessageChannel();
    const offline = "startRendering" in context;
    const { worker, result } = await runWorker({ type: "load", module, job, offline, port: port1 }, signal);
    const loaded = /** @type {Loaded} */ (result);
    /** @type {ThrumNode | undefined} */
    let node;
    try {
      node = new ThrumNode(context, { ...loaded, module, worker, seed: job.seed, paused });
      await node.#ask({ type: "start", port: port2 }, port2);
      signal?.throwIfAborted();
    } catch (error) {
      node?.dispose();
      worker.terminate();
      throw error;
    }
    if (!loaded.layout.hasGenerators) worker.terminate();
    return node;
  }

  /**
   * @private
   * @param {BaseAudioContext} context
   * @param {Loaded & { module: WebAssembly.Module, worker: Worker, seed: bigint, paused: boolean }} parts
   */
  constructor(context, { info, layout, module, worker, seed, paused }) {
    if (Math.max(layout.inputs, layout.outputs) > MAX_CHANNELS) {
      throw new ThrumError(`Web Audio takes at most ${MAX_CHANNELS} audio inputs, and as many outputs`);
    }
    super(context, "thrum", {
      numberOfInputs: Math.min(layout.inputs, 1),
      outputChannelCount: [layout.outputs],
      channelCount: Math.max(layout.inputs, 1),
      channelCountMode: "explicit",
      channelInterpretation: layout.inputs > 2 ? "discrete" : "speakers",
      processorOptions: { module, layout, paused },
    });
    this.info = info;
    this.#seed = seed;
    this.#paused = paused;
    this.#worker = worker;
    this.port.onmessage = ({ data }) => this.#receive(data);
    this.addEventListener("processorerror", () => this.#receive({ type: "failed", message: "the engine stopped" }));
  }

  get reusedTakes() {
    return this.#reusedTakes;
  }

  get paused() {
    return this.#paused;
  }

  set paused(on) {
    this.#post({ type: "pause", on: (this.#paused = Boolean(on)) });
  }

  /**
   * @param {string} name
   * @param {number | string} value
   * @param {Glide} [options]
   */
  set(name, value, options = {}) {
    const index = this.#indexOf("number or choice", name, ["number", "choice"]);
    const { type, options: choices } = this.info.inputs[index];
    const timing = this.#timing(options);
    if (type === "choice") {
      const byIndex = typeof value === "number" && value in choices;
      const option = byIndex ? value : indexAmong("option", value, choices);
      return this.#post({ type: "set", index, value: option, ...timing, frames: 0 });
    }
    const number = Math.max(-MAX_FLOAT, Math.min(checkedNumber(`'${name}'`, value), MAX_FLOAT));
    this.#post({ type: "set", index, value: number, ...timing });
  }

  /**
   * @param {string} name
   * @param {When} [options]
   */
  fire(name, velocity = 1, options = {}) {
    const index = this.#indexOf("trigger", name, ["trigger"]);
    const value = Math.min(checkedNumber("a velocity", velocity, 0), MAX_FLOAT);
    this.#post({ type: "fire", index, value, ...this.#timing(options) });
  }

  /**
   * @param {string} name
   * @param {Glide} [options]
   */
  setPreset(name, options = {}) {
    const index = indexAmong("preset", name, this.info.presets.map((preset) => preset.name));
    this.#post({ type: "preset", index, ...this.#timing(options) });
  }

  /**
   * @param {ArrayLike<number>} message
   * @param {When} [options]
   */
  sendMidi(message, options = {}) {
    // Notes, bends and controllers have three bytes, and no input listens to anything else.
    if (message.length === 3) this.#post({ type: "midi", bytes: Array.from(message), ...this.#timing(options) });
  }

  /** @param {number | bigint} [seed] */
  reset(seed = this.#seed) {
    this.#post({ type: "reset", seed: (this.#seed = checkedSeed(seed)) });
  }

  flush() {
    return this.#ask({ type: "flush" });
  }

  /** @param {((block: Block) => void) | null} listener */
  monitor(listener) {
    this.#listener = listener;
    this.#post({ type: "monitor", on: Boolean(listener) });
  }

  dispose() {
    if (this.#disposed) return;
    this.#post({ type: "dispose" });
    this.#disposed = true;
    this.port.onmessage = null;
    this.disconnect();
    this.#worker.terminate();
    for (const { resolve } of this.#asked.splice(0)) resolve();
  }

  /** @type {(kind: string, name: string, types: Input["type"][]) => number} */
  #indexOf(kind, name, types) {
    const fitting = this.info.inputs.filter((input) => types.includes(input.type));
    return this.info.inputs.indexOf(fitting[indexAmong(kind, name, fitting.map((input) => input.name))]);
  }

  /** @param {Glide} options */
  #timing({ time = 0, glide = 0 }) {
    const frames = Math.round(checkedNumber("a glide", glide, 0) * this.context.sampleRate);
    return { time: checkedNumber("a time", time), frames: Math.min(frames, MAX_GLIDE_FRAMES) };
  }

  /** @type {(message: ToProcessor, ...transfer: Transferable[]) => void} */
  #post(message, ...transfer) {
    if (this.#disposed) throw new ThrumError("the node has been disposed of");
    this.port.postMessage(message, transfer);
  }

  /** @type {(message: ToProcessor, ...transfer: Transferable[]) => Promise<void>} */
  #ask(message, ...transfer) {
    return new Promise((resolve, reject) => {
      this.#post(message, ...transfer);
      this.#asked.push({ resolve, reject });
    });
  }

  /** @param {FromProcessor} message */
  #receive(message) {
    switch (message.type) {
      case "done":
        return this.#asked.shift()?.resolve();
      case "silent":
        return void this.dispatchEvent(new Event("silent"));
      case "reused":
        this.#reusedTakes = message.count;
        return;
      case "block": {
        const { samples, frames, fired, last } = message;
        const stride = samples.length / this.info.outputs.length;
        const channels = this.info.outputs.map((_, c) => samples.subarray(c * stride, c * stride + frames));
        return this.#listener?.({ channels, fired, last });
      }
      default: {
        const text = message.message;
        const error = new ThrumError(typeof text === "string" ? text : new TextDecoder().decode(text));
        if (message.type === "failed") for (const { reject } of this.#asked.splice(0)) reject(error);
        this.dispatchEvent(new ErrorEvent("fault", { error, message: error.message }));
      }
    }
  }
}
