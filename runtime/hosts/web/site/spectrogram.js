// A waveform over a spectrogram. It fills from the left, then scrolls, and stands still in silence.
import { byId, make } from "./dom.js";

const SIZE = 1024;
const HOP = 192;
const COLUMNS = 750;
const WAVE_ROWS = 64;
const ROWS = 224;
const [LOW_HZ, HIGH_HZ] = [40, 20000];
const [FLOOR_DB, TOP_DB] = [-96, -18];
const SHADES = [[13, 16, 22], [34, 30, 78], [106, 38, 116], [190, 62, 88], [242, 142, 50], [253, 240, 180]];

const WINDOW = Float32Array.from({ length: SIZE }, (_, i) => Math.sin((Math.PI * i) / SIZE) ** 2);
const COSINES = Float32Array.from({ length: SIZE }, (_, i) => Math.cos((2 * Math.PI * i) / SIZE));

/** In place, radix 2. @type {(re: Float32Array, im: Float32Array) => void} */
function fft(re, im) {
  for (let i = 1, j = 0; i < SIZE; ++i) {
    for (let bit = SIZE >> 1; ((j ^= bit) & bit) === 0; ) bit >>= 1;
    if (i < j) [re[i], re[j], im[i], im[j]] = [re[j], re[i], im[j], im[i]];
  }
  for (let half = 1; half < SIZE; half *= 2) {
    for (let k = 0; k < half; ++k) {
      const angle = (k * SIZE) / (2 * half);
      const c = COSINES[angle];
      const s = COSINES[angle + SIZE / 4];
      for (let a = k, b = k + half; a < SIZE; a += 2 * half, b += 2 * half) {
        const x = re[b] * c - im[b] * s;
        const y = re[b] * s + im[b] * c;
        re[b] = re[a] - x;
        im[b] = im[a] - y;
        re[a] += x;
        im[a] += y;
      }
    }
  }
}

/** From 0 at the top to 1 at the bottom. The scale is linear below a knee, as hearing is. */
const warp = (/** @type {number} */ hz) => Math.log(hz + 200);
const depthOf = (/** @type {number} */ hz) => (warp(HIGH_HZ) - warp(hz)) / (warp(HIGH_HZ) - warp(LOW_HZ));
const hzAt = (/** @type {number} */ depth) => Math.exp(warp(HIGH_HZ) - depth * (warp(HIGH_HZ) - warp(LOW_HZ))) - 200;

export class Spectrogram {
  #canvas = byId("spectrogram", HTMLCanvasElement);
  /** Its columns are a ring. */
  #image = new ImageData(COLUMNS, WAVE_ROWS + ROWS);
  #written = 0;
  #recent = new Float32Array(SIZE);
  #fresh = 0;
  #re = new Float32Array(SIZE);
  #im = new Float32Array(SIZE);
  #edges;
  #due = false;

  /** @param {number} rate */
  constructor(rate) {
    this.#canvas.width = COLUMNS;
    this.#canvas.height = WAVE_ROWS + ROWS;
    this.#edges = Array.from({ length: ROWS + 1 }, (_, row) => (hzAt(row / ROWS) * SIZE) / rate);
    for (const hz of [10000, 3000, 1000, 300]) {
      const label = make("div", {}, make("span", {}, hz < 1000 ? `${hz} Hz` : `${hz / 1000} kHz`));
      label.style.top = `${(100 * (WAVE_ROWS + ROWS * depthOf(hz))) / (WAVE_ROWS + ROWS)}%`;
      byId("axis").append(label);
    }
  }

  clear() {
    this.#image.data.fill(0);
    this.#recent.fill(0);
    this.#written = this.#fresh = 0;
    this.#paint();
  }

  /** @param {Float32Array[]} channels */
  add(channels) {
    if (document.hidden) return;
    for (let i = 0; i < channels[0].length; ++i) {
      let sum = 0;
      for (const channel of channels) sum += channel[i];
      this.#recent[SIZE - HOP + this.#fresh] = sum / channels.length;
      if (++this.#fresh < HOP) continue;
      this.#addColumn();
      this.#recent.copyWithin(0, HOP);
      this.#fresh = 0;
    }
    if (!this.#due) requestAnimationFrame(() => this.#paint());
    this.#due = true;
  }

  #addColumn() {
    const { data } = this.#image;
    const column = this.#written++ % COLUMNS;
    const middle = this.#recent.subarray((SIZE - HOP) / 2, (SIZE + HOP) / 2);
    // A square root, so that quiet sounds show too.
    const rowOf = (/** @type {number} */ x) => (WAVE_ROWS / 2) * (1 - 0.92 * Math.sign(x) * Math.sqrt(Math.abs(x)));
    const [top, bottom] = [rowOf(Math.max(0, ...middle)) - 0.5, rowOf(Math.min(0, ...middle)) + 0.5];
    for (let row = 0; row < WAVE_ROWS; ++row) {
      const covered = Math.min(row + 1, bottom) - Math.max(row, top);
      data.set([242, 177, 60, 255 * covered], 4 * (row * COLUMNS + column));
    }

    const [re, im] = [this.#re, this.#im];
    for (let i = 0; i < SIZE; ++i) re[i] = (this.#recent[i] * WINDOW[i] * 4) / SIZE;
    fft(re, im.fill(0));
    const powerAt = (/** @type {number} */ bin) => re[bin] ** 2 + im[bin] ** 2;
    for (let row = 0; row < ROWS; ++row) {
      const [high, low] = [this.#edges[row], this.#edges[row + 1]];
      const below = Math.floor(low);
      let power = powerAt(below) + (low - below) * (powerAt(below + 1) - powerAt(below));
      for (let bin = below + 1; bin < high; ++bin) power = Math.max(power, powerAt(bin));
      const level = (10 * Math.log10(power) - FLOOR_DB) / (TOP_DB - FLOOR_DB);
      const shade = Math.min(Math.max(level, 0), 0.999) * (SHADES.length - 1);
      const [from, to] = [SHADES[Math.floor(shade)], SHADES[Math.floor(shade) + 1]];
      const pixel = 4 * ((WAVE_ROWS + row) * COLUMNS + column);
      for (let c = 0; c < 3; ++c) data[pixel + c] = from[c] + (shade % 1) * (to[c] - from[c]);
      data[pixel + 3] = 255;
    }
  }

  #paint() {
    this.#due = false;
    const oldest = this.#written < COLUMNS ? 0 : this.#written % COLUMNS;
    const context = this.#canvas.getContext("2d");
    context?.putImageData(this.#image, -oldest, 0);
    context?.putImageData(this.#image, COLUMNS - oldest, 0);
  }
}
