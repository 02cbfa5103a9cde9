// Loads and plays clips. They arrive as scripts, since a page opened from a folder may not fetch.
"use strict";

const SWITCH_SECONDS = 0.005;  // the fade between clips that ITU-R BS.1534-3 asks for
const arrivedClips = new Map();

function receiveClip(token, base64) {
  arrivedClips.set(token, base64);
}

class Player {
  constructor() {
    this.context = new AudioContext();
    this.loads = new Map();
    this.buffers = new Map();
    this.now = null;  // what is playing
    this.loop = false;
    this.onchange = () => {};
  }

  async fetchClip(token) {
    const script = document.createElement("script");
    await new Promise((resolve, reject) => {
      Object.assign(script, {src: `clips/${token}.js`, onload: resolve, onerror: reject});
      document.head.append(script);
    }).finally(() => script.remove());
    const text = atob(arrivedClips.get(token));
    arrivedClips.delete(token);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; ++i) bytes[i] = text.charCodeAt(i);
    this.buffers.set(token, await this.context.decodeAudioData(bytes.buffer));
  }

  // Resolves once `tokens` can play. `upcoming` are loaded next, and all others are let go.
  async load(tokens, upcoming) {
    for (const token of [...this.loads.keys()]) {
      if (tokens.includes(token) || upcoming.includes(token)) continue;
      this.loads.delete(token);
      this.buffers.delete(token);
    }
    const start = (token) => {
      if (!this.loads.has(token)) {
        const load = this.fetchClip(token);
        load.catch(() => this.loads.delete(token));
        this.loads.set(token, load);
      }
      return this.loads.get(token);
    };
    await Promise.all(tokens.map(start));
    upcoming.forEach(start);
  }

  get token() {
    return this.now?.token;
  }

  // How far through its clip the player is, from 0 to 1.
  get position() {
    if (!this.now) return 0;
    const laps = Math.max(0, this.context.currentTime - this.now.began) / this.now.seconds;
    return this.now.source.loop ? laps % 1 : Math.min(laps, 1);
  }

  setLoop(loop) {
    this.loop = loop;
    if (!this.now) return;
    this.now.began = this.context.currentTime - this.position * this.now.seconds;
    this.now.source.loop = loop;
  }

  // With `carryOn`, it takes over at the moment that the last clip had reached.
  play(token, carryOn = false) {
    const {context} = this;
    const buffer = this.buffers.get(token);
    const offset = carryOn && this.position < 0.95 ? this.position * buffer.duration : 0;
    const at = context.currentTime + (this.now ? SWITCH_SECONDS : 0);
    this.silence();
    context.resume();
    const source = new AudioBufferSourceNode(context, {buffer, loop: this.loop});
    const fader = new GainNode(context);
    if (offset > 0) {
      fader.gain.setValueAtTime(0, at);
      fader.gain.linearRampToValueAtTime(1, at + SWITCH_SECONDS);
    }
    source.connect(fader).connect(context.destination);
    source.onended = () => {
      fader.disconnect();
      if (this.now?.source !== source) return;
      this.now = null;
      this.onchange();
    };
    source.start(at, offset);
    this.now = {token, source, fader, began: at - offset, seconds: buffer.duration};
    this.onchange();
  }

  silence() {
    if (!this.now) return;
    const time = this.context.currentTime;
    this.now.fader.gain.setValueAtTime(1, time);
    this.now.fader.gain.linearRampToValueAtTime(0, time + SWITCH_SECONDS);
    this.now.source.stop(time + SWITCH_SECONDS);
    this.now = null;
  }

  stop() {
    this.silence();
    this.onchange();
  }
}
