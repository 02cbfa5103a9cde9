// Records the take that was heard last: from a pad, or from silence, until silence.
/** @import { Block, Sound } from "../package/types.js" */

const MAX_SECONDS = 60; // the latest are kept

export class Take {
  #rate;
  /** @type {Float32Array[][]} */
  #blocks = [];
  #frames = 0;
  #ended = true;
  peak = 0;

  /** @param {number} rate */
  constructor(rate) {
    this.#rate = rate;
  }

  get seconds() {
    return this.#frames / this.#rate;
  }

  clear() {
    this.#blocks = [];
    this.#frames = this.peak = 0;
  }

  /** The next sound starts another. */
  end() {
    this.#ended = true;
  }

  /**
   * Returns whether the block is part of a take. A control that moves wakes the patch without a sound,
   * and that must not replace the last one.
   * @param {Block} block
   */
  add({ channels, fired, last }) {
    let peak = 0;
    for (const channel of channels) for (const sample of channel) peak = Math.max(peak, Math.abs(sample));
    if (this.#ended && !fired && peak < 1e-4) return false;
    if (this.#ended || fired) this.clear();
    this.#ended = last;
    this.peak = Math.max(this.peak, peak);
    this.#blocks.push(channels);
    this.#frames += channels[0].length;
    while (this.seconds > MAX_SECONDS) this.#frames -= this.#blocks.shift()?.[0].length ?? 0;
    return true;
  }

  /** @returns {Sound} */
  sound() {
    const channels = this.#blocks[0].map(() => new Float32Array(this.#frames));
    let at = 0;
    for (const block of this.#blocks) {
      block.forEach((samples, c) => channels[c].set(samples, at));
      at += block[0].length;
    }
    return { rate: this.#rate, channels };
  }
}
