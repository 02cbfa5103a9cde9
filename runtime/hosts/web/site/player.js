// Plays one patch at a time, and fades from each version of it to the next.
/** @import { Block, InlinePatch } from "../package/types.js" */
import { ThrumNode } from "../package/browser.js";

const RATE = 48000; // that of `thrum render`
const FADE_SECONDS = 0.02;
const AFTER_FADE_MS = 100;
const GLIDE_SECONDS = 0.02;

/** Something for an effect to work on: bursts of dull noise. @param {BaseAudioContext} context */
function bursts(context) {
  const buffer = context.createBuffer(1, 2 * RATE, RATE);
  const samples = buffer.getChannelData(0);
  let noise = 0;
  for (let i = 0; i < samples.length; ++i) {
    noise += 0.2 * (2 * Math.random() - 1 - noise);
    const seconds = (i / RATE) % (2 / 3);
    samples[i] = 0.8 * noise * Math.min(1, seconds / 0.002) * Math.exp(-10 * seconds);
  }
  return buffer;
}

export class Player {
  #context = new AudioContext({ sampleRate: RATE });
  #feedBuffer = bursts(this.#context);
  /** @type {AudioBufferSourceNode | undefined} */
  #feed;
  /** @type {{ node: ThrumNode, fader: GainNode } | undefined} */
  #voice;
  /** @type {Map<string, number>} */
  #values = new Map();
  #stopTimer = 0;
  #seed = 0;
  #events;
  /** Whether the patch's time runs. */
  running = false;

  /** @param {{ block: (block: Block) => void, fault: (message: string) => void, changed: () => void }} events */
  constructor(events) {
    this.#events = events;
    // A finger that goes down does not yet let a page make sound, but one that comes up does.
    addEventListener("pointerup", () => this.running && this.#context.resume());
  }

  get rate() {
    return this.#context.sampleRate;
  }

  /** Whether it has to be started, and then sounds until it is stopped. */
  get continuous() {
    const info = this.#voice?.node.info;
    if (!info) return false;
    const has = (/** @type {string} */ type) => info.inputs.some((input) => input.type === type);
    return info.endless || has("audio") || !has("trigger");
  }

  /**
   * The version that is playing goes on until the new one is given to use().
   * @param {InlinePatch} patch
   * @param {AbortSignal} signal
   */
  load(patch, signal) {
    return ThrumNode.create(this.#context, patch, { signal, paused: true, seed: this.#seed });
  }

  /** @type {(node: ThrumNode, values: Map<string, number>) => void} */
  use(node, values) {
    const wasRunning = this.running;
    this.unload();
    this.#values = new Map(values);
    for (const [name, value] of values) node.set(name, value);
    node.monitor(this.#events.block);
    node.addEventListener("fault", (event) => this.#events.fault(/** @type {ErrorEvent} */ (event).message));
    const fader = new GainNode(this.#context);
    node.connect(fader).connect(this.#context.destination);
    this.#voice = { node, fader };
    if (wasRunning) this.start();
  }

  unload() {
    const old = this.#voice;
    this.#halt();
    this.#voice = undefined;
    if (!old) return;
    old.node.monitor(null);
    setTimeout(() => {
      old.node.dispose();
      old.fader.disconnect();
    }, AFTER_FADE_MS);
  }

  start() {
    this.#context.resume();
    if (!this.#voice || this.running) return;
    const { node, fader } = this.#voice;
    if (this.#stopTimer) this.#rewind(node);
    fader.gain.cancelScheduledValues(0).value = 1;
    node.paused = false;
    this.running = true;
    this.#startFeed(node);
    this.#events.changed();
  }

  stop() {
    if (!this.#voice || !this.running) return;
    const { node } = this.#voice;
    this.#halt();
    this.#stopTimer = window.setTimeout(() => this.#rewind(node), AFTER_FADE_MS);
  }

  /** @type {(name: string, velocity: number) => void} */
  fire(name, velocity) {
    this.start();
    this.#voice?.node.fire(name, velocity);
  }

  /** @type {(name: string, value: number) => void} */
  set(name, value) {
    this.#values.set(name, value);
    this.#voice?.node.set(name, value, { glide: this.running ? GLIDE_SECONDS : 0 });
  }

  /** Loops a file into the audio inputs. @param {Blob} file */
  async feedFrom(file) {
    this.#feedBuffer = await this.#context.decodeAudioData(await file.arrayBuffer());
    if (this.running && this.#voice) this.#startFeed(this.#voice.node);
  }

  /** @param {ThrumNode} node */
  #startFeed(node) {
    this.#feed?.stop();
    if (node.numberOfInputs === 0) return;
    this.#feed = new AudioBufferSourceNode(this.#context, { buffer: this.#feedBuffer, loop: true });
    this.#feed.connect(node);
    this.#feed.start();
  }

  #halt() {
    clearTimeout(this.#stopTimer);
    this.#stopTimer = 0;
    const now = this.#context.currentTime;
    if (this.running) this.#voice?.fader.gain.setValueAtTime(1, now).linearRampToValueAtTime(0, now + FADE_SECONDS);
    this.#feed?.stop(now + FADE_SECONDS);
    this.#feed = undefined;
    this.running = false;
    this.#events.changed();
  }

  /** Drops what was ringing. A new seed keeps the next takes from repeating the first. @param {ThrumNode} node */
  #rewind(node) {
    clearTimeout(this.#stopTimer);
    this.#stopTimer = 0;
    node.paused = true;
    node.reset(++this.#seed);
    for (const [name, value] of this.#values) node.set(name, value);
  }
}
