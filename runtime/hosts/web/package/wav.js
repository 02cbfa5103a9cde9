/** @import { Sound } from "./types.js" */
import { ThrumError } from "./error.js";

const HEADER_BYTES = 58;
const IEEE_FLOAT = 3;

/** @param {Sound} sound */
export function encodeWav({ rate, channels }) {
  const frames = channels[0]?.length ?? 0;
  const frameBytes = 4 * channels.length;
  const size = HEADER_BYTES + frames * frameBytes;
  if (size >= 2 ** 32) throw new ThrumError("the sound is too long for a WAV file");
  const view = new DataView(new ArrayBuffer(size));
  let at = 0;
  /** @type {(width: number, ...values: number[]) => void} */
  const put = (width, ...values) => {
    for (const value of values) for (let i = 0; i < width; ++i) view.setUint8(at++, value >>> (8 * i));
  };
  /** @param {string} name */
  const tag = (name) => put(1, ...new TextEncoder().encode(name));

  tag("RIFF");
  put(4, size - 8);
  tag("WAVEfmt ");
  put(4, 18);
  put(2, IEEE_FLOAT, channels.length);
  put(4, Math.round(rate), Math.round(rate) * frameBytes);
  put(2, frameBytes, 32, 0);
  tag("fact");
  put(4, 4, frames);
  tag("data");
  put(4, frames * frameBytes);
  channels.forEach((channel, c) => {
    for (let i = 0; i < frames; ++i) view.setFloat32(at + i * frameBytes + 4 * c, channel[i], true);
  });
  return new Uint8Array(view.buffer);
}
