// The audio thread's side of a ThrumNode. It never loads a patch or makes a take: it copies in, piece
// by piece, a memory in which a Worker has done so. It imports nothing, since bundlers copy a worklet's
// file as it is.
/** @import { Api, Command, FromProcessor, FromTwin, Layout, ToProcessor, ToTwin } from "./internal.js" */

const PAGE_BYTES = 1 << 16;
// Firefox hands over messages only once for each buffer of the device.
const PIECES_UNDER_WAY = 6;
const ORDER_BYTES = 16;
const MONITOR_FRAMES = 1024;
const REPORT_SECONDS = 0.1;
const LATEST_OFFSET = 2 ** 52;

/**
 * @param {WebAssembly.Module} module
 * @param {number} bytes
 */
function instantiate(module, bytes) {
  const NOT_SUPPORTED = 52;
  /** @type {Record<string, WebAssembly.ModuleImports>} */
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] = () => NOT_SUPPORTED;
  }
  const api = /** @type {Api} */ (/** @type {unknown} */ (new WebAssembly.Instance(module, imports).exports));
  api.memory.grow((bytes - api.memory.buffer.byteLength) / PAGE_BYTES);
  return api;
}

/** Gathers blocks of output, and posts a copy when it has enough. */
class Monitor {
  #port;
  #samples;
  #frames = 0;
  #fired = false;

  /**
   * @param {MessagePort} port
   * @param {number} channels
   */
  constructor(port, channels) {
    this.#port = port;
    this.#samples = new Float32Array(channels * MONITOR_FRAMES);
  }

  markFire() {
    if (this.#frames > 0) this.post(false);
    this.#fired = true;
  }

  /** @param {Float32Array[]} channels */
  add(channels) {
    for (let done = 0; done < channels[0].length; ) {
      if (this.#frames === MONITOR_FRAMES) this.post(false);
      const count = Math.min(channels[0].length - done, MONITOR_FRAMES - this.#frames);
      for (let c = 0; c < channels.length; ++c) {
        copy(channels[c], done, this.#samples, c * MONITOR_FRAMES + this.#frames, count);
      }
      this.#frames += count;
      done += count;
    }
  }

  /** @param {boolean} last */
  post(last) {
    this.#port.postMessage({ type: "block", samples: this.#samples, frames: this.#frames, fired: this.#fired, last });
    this.#frames = 0;
    this.#fired = false;
  }
}

/**
 * Unlike set() with subarray(), it leaves no garbage.
 * @type {(from: Float32Array, start: number, to: Float32Array, at: number, count: number) => void}
 */
function copy(from, start, to, at, count) {
  for (let i = 0; i < count; ++i) to[at + i] = from[start + i];
}

class ThrumProcessor extends AudioWorkletProcessor {
  #module;
  #layout;
  #paused;
  /** @type {Api | undefined} Until the node is disposed of. */
  #api;
  /** @type {MessagePort | undefined} */
  #twin;
  /** @type {Monitor | undefined} */
  #monitor;
  /** @type {Command[]} */
  #commands = [];
  #floats = new Float32Array();
  #words = new Uint32Array();
  #complete = false;
  #disposed = false;
  #sounding = false;
  #awaitsTake = false;
  #reusedTakes = 0;
  #nextReport = 0;

  /** @param {AudioWorkletNodeOptions} options */
  constructor({ processorOptions }) {
    super();
    this.#module = /** @type {WebAssembly.Module} */ (processorOptions.module);
    this.#layout = /** @type {Layout} */ (processorOptions.layout);
    this.#paused = Boolean(processorOptions.paused);
    this.port.onmessage = ({ data }) => this.#obey(data);
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   */
  process(inputs, outputs) {
    const api = this.#api;
    if (!api || !this.#complete) return !this.#disposed;
    const { instance, scratch } = this.#layout;
    if (this.#commands.length > 0) this.#sendCommands(api);

    let sounding = false;
    if (this.#paused) {
      api.thrum_instance_process(instance, 0, 0, 0, 0, 0);
    } else {
      this.#play(api, inputs[0], outputs[0]);
      api.thrum_instance_is_silent(instance, scratch);
      sounding = this.#words[scratch / 4] === 0;
      if (sounding || this.#sounding) this.#monitor?.add(outputs[0]);
    }
    const ended = this.#sounding && !sounding;
    this.#sounding = sounding;
    if (ended || currentTime >= this.#nextReport) this.#report(api);
    if (ended) this.#monitor?.post(true);
    if (ended && !this.#paused) this.#post({ type: "silent" });
    if (this.#layout.hasGenerators) this.#orderTake(api);
    return true;
  }

  /** @type {(api: Api, input: Float32Array[] | undefined, output: Float32Array[]) => void} */
  #play(api, input, output) {
    const { instance, channels, inputs, outputs, frames } = this.#layout;
    for (let done = 0; done < output[0].length; done += frames) {
      const count = Math.min(frames, output[0].length - done);
      // An input that nothing feeds has no channels.
      const fed = Math.min(inputs, input?.length ?? 0);
      this.#view(api);
      for (let c = 0; input && c < fed; ++c) {
        copy(input[c], done, this.#floats, this.#words[channels / 4 + c] / 4, count);
      }
      api.thrum_instance_process(instance, channels, fed, channels + 4 * inputs, outputs, count);
      this.#view(api);
      for (let c = 0; c < outputs; ++c) {
        copy(this.#floats, this.#words[channels / 4 + inputs + c] / 4, output[c], done, count);
      }
    }
  }

  /**
   * Growing the memory empties the views of it.
   * @param {Api} api
   */
  #view(api) {
    if (this.#words.length > 0) return;
    this.#floats = new Float32Array(api.memory.buffer);
    this.#words = new Uint32Array(api.memory.buffer);
  }

  /** @param {ToProcessor} message */
  #obey(message) {
    switch (message.type) {
      case "start":
        return this.#start(message.port);
      case "pause":
        this.#paused = message.on;
        return;
      case "monitor":
        this.#monitor = message.on ? new Monitor(this.port, this.#layout.outputs) : undefined;
        return;
      case "flush":
        return this.#post({ type: "done" });
      case "dispose":
        this.#disposed = true;
        this.#api = undefined;
        this.#floats = new Float32Array();
        this.#words = new Uint32Array();
        this.#twin?.close();
        return this.port.close();
      default:
        this.#commands.push(message);
    }
  }

  /** @param {MessagePort} twin */
  #start(twin) {
    try {
      this.#api = instantiate(this.#module, this.#layout.bytes);
    } catch (error) {
      return this.#post({ type: "failed", message: `there is no room for another node: ${error}` });
    }
    this.#twin = twin;
    twin.onmessage = ({ data }) => this.#api && this.#receive(this.#api, data);
    for (let i = 0; i < PIECES_UNDER_WAY; ++i) this.#tellTwin({ type: "next" });
  }

  /** @type {(api: Api, message: FromTwin) => void} */
  #receive(api, message) {
    if (message.type === "memory") {
      new Uint8Array(api.memory.buffer).set(message.bytes, message.address);
      this.#tellTwin({ type: "next", spent: message.bytes }, message.bytes.buffer);
    } else if (message.type === "complete") {
      this.#complete = true;
      this.#post({ type: "done" });
    } else {
      const { order, samples, failure } = message;
      const address = samples ? api.malloc(samples.byteLength) >>> 0 : 0;
      if (samples && address) new Float32Array(api.memory.buffer).set(samples, address / 4);
      new Uint8Array(api.memory.buffer).set(order, this.#layout.scratch);
      api.thrum_web_deliver_take(this.#layout.scratch, address, samples?.length ?? 0);
      api.free(address);
      if (samples) this.#tellTwin({ type: "spent", spent: samples }, samples.buffer);
      if (failure) this.#post({ type: "fault", message: failure });
      this.#awaitsTake = false;
    }
  }

  /** @param {Api} api */
  #orderTake(api) {
    const { scratch } = this.#layout;
    if (this.#awaitsTake || !api.thrum_web_order_take(scratch)) return;
    this.#awaitsTake = true;
    this.#tellTwin({ type: "order", order: new Uint8Array(api.memory.buffer, scratch, ORDER_BYTES).slice() });
  }

  /**
   * Only at the start of a block is it known from which frame their offsets count.
   * @param {Api} api
   */
  #sendCommands(api) {
    let dropped = 0;
    for (const command of this.#commands) {
      if (this.#send(api, command) !== 0) ++dropped;
      if (command.type === "fire") this.#monitor?.markFire();
    }
    this.#commands.length = 0;
    if (dropped > 0) {
      this.#post({ type: "fault", message: `too many events are waiting, so ${dropped} were dropped; raise maxEvents` });
    }
  }

  /** @type {(api: Api, command: Command) => number} */
  #send(api, command) {
    const { instance, scratch } = this.#layout;
    if (command.type === "reset") return api.thrum_instance_reset(instance, command.seed);
    const ahead = Math.round(command.time * sampleRate) - currentFrame;
    const offset = BigInt(Math.min(Math.max(ahead, 0), LATEST_OFFSET));
    switch (command.type) {
      case "fire":
        return api.thrum_instance_fire(instance, command.index, command.value, offset);
      case "preset":
        return api.thrum_instance_set_preset(instance, command.index, command.frames, offset);
      case "midi":
        new Uint8Array(api.memory.buffer).set(command.bytes, scratch);
        return api.thrum_instance_send_midi(instance, scratch, command.bytes.length, offset);
      case "set":
        return command.frames > 0
          ? api.thrum_instance_glide(instance, command.index, command.value, command.frames, offset)
          : api.thrum_instance_set(instance, command.index, command.value, offset);
    }
  }

  /** @param {Api} api */
  #report(api) {
    const { instance, scratch } = this.#layout;
    this.#nextReport = currentTime + REPORT_SECONDS;
    api.thrum_instance_get_reused_takes(instance, scratch);
    const failed = api.thrum_instance_collect(instance, scratch + 8) !== 0;
    this.#view(api);
    const count = this.#words[scratch / 4];
    if (count !== this.#reusedTakes) this.#post({ type: "reused", count: (this.#reusedTakes = count) });
    if (!failed) return;
    const error = this.#words[scratch / 4 + 2];
    const text = new Uint8Array(api.memory.buffer, api.thrum_error_message(error) >>> 0);
    this.#post({ type: "fault", message: text.slice(0, text.indexOf(0)) }); // no TextDecoder here
    api.thrum_error_free(error);
  }

  /** @param {FromProcessor} message */
  #post(message) {
    this.port.postMessage(message);
  }

  /** @type {(message: ToTwin, ...transfer: ArrayBuffer[]) => void} */
  #tellTwin(message, ...transfer) {
    this.#twin?.postMessage(message, transfer);
  }
}

registerProcessor("thrum", ThrumProcessor);
