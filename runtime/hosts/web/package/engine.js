// One patch, loaded in a WebAssembly memory of its own. That memory goes as a whole, so little in it
// is ever freed. Nothing here runs on the audio thread.
/** @import { Api, Job, Layout, Reader } from "./internal.js" */
/** @import { Bytes, Input, PatchInfo, Rendered } from "./types.js" */
import { ThrumError, messageOf } from "./error.js";
import { SCORE_PATH, wasiImports } from "./wasi.js";

const BLOCK_FRAMES = 128;
const WARM_UP_SECONDS = 0.5;
const MAX_WARM_UP_MS = 150;

/** @param {Bytes} contents */
function bytesOf(contents) {
  if (typeof contents === "string") return new TextEncoder().encode(contents);
  return contents instanceof Uint8Array ? contents : new Uint8Array(contents);
}

/** @param {Float32Array[]} pieces */
function joined(pieces) {
  const whole = new Float32Array(pieces.reduce((frames, piece) => frames + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

export class Engine {
  #api;
  #job;
  #result;
  #error;
  #patch;
  /** @type {string[]} What the module has said since the last call. */
  #texts = [];
  /** @type {Float32Array<ArrayBuffer>[][]} What it has played, by channel. */
  #pieces = [];
  #whyUnread = "";

  /**
   * @param {WebAssembly.Module} module
   * @param {Job} job
   * @param {Reader} read for a job that holds no files
   */
  constructor(module, job, read) {
    this.#job = job;
    const score = job.score === undefined ? undefined : bytesOf(job.score);
    const { exports } = new WebAssembly.Instance(module, {
      wasi_snapshot_preview1: wasiImports(module, () => this.memory.buffer, score),
      host: {
        /** @type {(user: number, path: number, file: number) => number} */
        read: (_user, path, file) => this.#read(read, this.#textAt(path), file),
        /** @type {(user: number, channels: number, count: number, frames: number) => number} */
        write: (_user, channels, count, frames) => this.#write(channels, count, frames),
        /** @type {(user: number, text: number) => void} */
        text: (_user, text) => void this.#texts.push(this.#textAt(text)),
      },
    });
    const api = (this.#api = /** @type {Api} */ (/** @type {unknown} */ (exports)));
    api._initialize();
    this.#result = this.#allocate(16);
    this.#error = this.#allocate(4);

    const path = this.#storeText(job.path);
    const settings = this.#storePointers(job.settings.map((setting) => this.#storeText(setting)));
    const preset = job.preset === undefined ? 0 : this.#storeText(job.preset);
    const count = job.settings.length;
    const events = job.maxEvents ?? 0;
    this.#check(api.thrum_web_load(path, job.rate, settings, count, preset, events, this.#result, this.#error));
    this.#patch = this.#pointerAt(this.#result);
    this.info = this.#describe();
  }

  /** @returns {Uint8Array<ArrayBuffer>} */
  get memory() {
    return new Uint8Array(this.#api.memory.buffer);
  }

  /** @returns {Rendered} */
  render() {
    const { seed, duration = 0, score, input = [], rate } = this.#job;
    const scorePath = score === undefined ? 0 : this.#storeText(SCORE_PATH);
    const channels = this.#storePointers(
      input.map((channel) => this.#store(new Uint8Array(Float32Array.from(channel).buffer))),
    );
    const frames = input[0]?.length ?? 0;
    this.#check(
      this.#api.thrum_web_render(this.#patch, seed, duration, scorePath, channels, input.length, frames, this.#error),
    );
    const warnings = [...this.info.warnings, ...this.#texts.splice(0)];
    return { rate, channels: this.#pieces.splice(0).map(joined), warnings };
  }

  /**
   * Creates an instance, after which a copy of the memory is ready to play.
   * @param {boolean} offline whether it waits for generators' takes
   * @returns {Layout}
   */
  prepare(offline) {
    const api = this.#api;
    this.#check(api.thrum_instance_create(this.#patch, this.#job.seed, this.#result, this.#error));
    const instance = this.#pointerAt(this.#result);
    const inputs = this.info.inputs.filter((input) => input.type === "audio").length;
    const outputs = this.info.outputs.length;
    const channels = this.#storePointers(
      Array.from({ length: inputs + outputs }, () => this.#store(new Uint8Array(4 * BLOCK_FRAMES))),
    );
    if (offline) {
      api.thrum_instance_set_offline(instance, 1);
    } else {
      this.#warmUp(instance, () =>
        api.thrum_instance_process(instance, channels, inputs, channels + 4 * inputs, outputs, BLOCK_FRAMES),
      );
      this.#check(api.thrum_instance_prepare(instance, this.#error));
    }
    const hasGenerators = !offline && api.thrum_web_has_generators() !== 0;
    const bytes = this.memory.length;
    return { bytes, instance, channels, inputs, outputs, frames: BLOCK_FRAMES, scratch: this.#result, hasGenerators };
  }

  /** @param {Uint8Array} order from a copy of this memory */
  makeTake(order) {
    this.memory.set(order, this.#result);
    this.#api.thrum_web_make_take(this.#result);
    return { samples: this.#pieces.splice(0)[0]?.[0], failure: this.#texts.splice(0)[0] };
  }

  /**
   * Browsers compile a function when it first runs, and optimise it once it is hot. Threads share that
   * code, so playing a little here spares the audio thread both.
   * @param {number} instance
   * @param {() => void} playBlock
   */
  #warmUp(instance, playBlock) {
    const api = this.#api;
    this.info.inputs.forEach((input, index) => {
      if (input.type === "trigger") api.thrum_instance_fire(instance, index, 1, 0n);
    });
    const deadline = performance.now() + MAX_WARM_UP_MS;
    for (let frame = 0; frame < WARM_UP_SECONDS * this.info.rate; frame += BLOCK_FRAMES) {
      playBlock();
      if (performance.now() > deadline) break;
    }
    api.thrum_instance_reset(instance, this.#job.seed);
    api.thrum_instance_collect(instance, 0);
  }

  /** @returns {PatchInfo} */
  #describe() {
    this.#check(this.#api.thrum_web_describe(this.#patch, this.#error));
    const info = JSON.parse(this.#texts.splice(0)[0]);
    /** @type {Input[]} */
    const inputs = info.inputs;
    for (const input of inputs) {
      input.min ??= -Infinity;
      input.max ??= Infinity;
    }
    for (const preset of info.presets) {
      const values = inputs.map(({ name, type }, i) => [name, type === "trigger" ? null : preset.values[i]]);
      preset.values = Object.fromEntries(values.filter(([, value]) => value !== null));
    }
    return info;
  }

  /** @type {(read: Reader, path: string, file: number) => number} */
  #read(read, path, file) {
    // An exception must not pass through the module.
    try {
      const contents = this.#job.files ? this.#job.files.get(path) : read(path);
      if (contents === undefined) throw new Error("it is not among the patch's files");
      const bytes = bytesOf(contents);
      const address = this.#store(bytes);
      this.#api.thrum_file_append(file, address, bytes.length);
      this.#api.free(address);
      return 0;
    } catch (error) {
      this.#whyUnread = messageOf(error);
      return 1;
    }
  }

  /** @type {(channels: number, count: number, frames: number) => number} */
  #write(channels, count, frames) {
    for (let channel = 0; channel < count; ++channel) {
      const samples = new Float32Array(this.memory.buffer, this.#pointerAt(channels + 4 * channel), frames);
      (this.#pieces[channel] ??= []).push(samples.slice());
    }
    return 0;
  }

  /** @param {number} status */
  #check(status) {
    if (status === 0) return;
    const message = this.#textAt(this.#api.thrum_error_message(this.#pointerAt(this.#error)));
    throw new ThrumError(message.replace("the host's callback does not have it", () => this.#whyUnread));
  }

  /** @param {number} size */
  #allocate(size) {
    const address = this.#api.malloc(Math.max(size, 1)) >>> 0;
    if (address === 0) throw new ThrumError("there is not enough memory");
    return address;
  }

  /** @param {Uint8Array} bytes */
  #store(bytes) {
    const address = this.#allocate(bytes.length);
    this.memory.set(bytes, address);
    return address;
  }

  /** @param {string} text */
  #storeText(text) {
    return this.#store(bytesOf(`${text}\0`));
  }

  /** @param {number[]} pointers */
  #storePointers(pointers) {
    return this.#store(new Uint8Array(Uint32Array.from(pointers).buffer));
  }

  /** @param {number} address */
  #pointerAt(address) {
    return new DataView(this.memory.buffer).getUint32(address, true);
  }

  /** @param {number} address */
  #textAt(address) {
    const rest = this.memory.subarray(address >>> 0);
    return new TextDecoder().decode(rest.subarray(0, rest.indexOf(0)));
  }
}
