// The open patch: it ties the controls, the editor and the address to the player.
/** @import { Block, Input, PatchInfo } from "../package/types.js" */
/** @import { Entry } from "./catalogue.js" */
/** @import { Control } from "./controls.js" */
/** @import { State } from "./link.js" */
import { ThrumError, encodeWav } from "../package/browser.js";
import { messageOf } from "../package/error.js";
import { fetchFiles } from "./catalogue.js";
import { makeControl, makePad } from "./controls.js";
import { byId, saveFile, takesText, toast } from "./dom.js";
import { Editor } from "./editor.js";
import { hashOf } from "./link.js";
import { Player } from "./player.js";
import { Spectrogram } from "./spectrogram.js";
import { Take } from "./take.js";

const TYPING_PAUSE_MS = 400;
// Browsers refuse an address that changes more often.
const ADDRESS_PAUSE_MS = 350;

/** @param {string} text */
export function showProblem(text) {
  byId("problem").textContent = text.charAt(0).toUpperCase() + text.slice(1);
  byId("problem").hidden = text === "";
}

/** @type {(input: Input, text: string | undefined) => number} */
function valueOf(input, text) {
  const value = input.type === "choice" ? input.options.indexOf(text ?? "") : Number.parseFloat(text ?? "");
  if (!Number.isFinite(value) || (input.type === "choice" && value < 0)) return input.default;
  return Math.min(Math.max(value, input.min), input.max);
}

export class PatchView {
  #player = new Player({
    block: (block) => this.#hear(block),
    fault: showProblem,
    changed: () => this.#showTransport(),
  });
  #take = new Take(this.#player.rate);
  #spectrogram = new Spectrogram(this.#player.rate);
  #editor = new Editor(() => {
    clearTimeout(this.#typingTimer);
    this.#typingTimer = window.setTimeout(() => this.#load(), TYPING_PAUSE_MS);
    this.#updateAddress();
  });
  #presets = byId("preset", HTMLSelectElement);
  /** @type {Entry | undefined} */
  #entry;
  /** @type {PatchInfo | undefined} */
  #info;
  /** @type {Map<string, ArrayBuffer>} */
  #otherFiles = new Map();
  /** @type {Map<string, string>} What differs from the defaults, as a link spells it. */
  #values = new Map();
  /** @type {Map<Input, Control>} */
  #controls = new Map();
  /** @type {HTMLElement | undefined} */
  #playPad;
  #loading = new AbortController();
  #typingTimer = 0;
  #addressTimer = 0;
  #downloads = 0;

  constructor() {
    byId("stop").onclick = () => this.#player.stop();
    byId("defaults").onclick = () => this.#setAll((input) => input.default);
    this.#presets.onchange = () => {
      const values = new Map(Object.entries(this.#info?.presets[this.#presets.selectedIndex - 1].values ?? {}));
      const chosen = this.#presets.selectedIndex;
      this.#setAll((input) => values.get(input.name));
      this.#presets.selectedIndex = chosen;
    };
    byId("download").onclick = () => {
      const name = `${this.#entry?.id.replace(/.*\//, "")}_${String(++this.#downloads).padStart(3, "0")}.wav`;
      saveFile(name, encodeWav(this.#take.sound()), "audio/wav");
    };
    byId("copy-link").onclick = () => this.#copyLink();
    const file = byId("feed-file", HTMLInputElement);
    byId("choose-feed").onclick = () => file.click();
    file.onchange = () => file.files?.[0] && this.#feedFrom(file.files[0]);
    addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.#player.stop();
      if (event.repeat || event.ctrlKey || event.metaKey || event.altKey || takesText(event.target)) return;
      const digit = /^(?:Digit|Numpad)([1-9])$/.exec(event.code);
      if (digit) byId("pads").querySelectorAll("button")[Number(digit[1]) - 1]?.click();
    });
  }

  /** The settings of the open patch, unless it is still on its way. */
  get state() {
    if (!this.#entry || this.#editor.texts.size === 0) return undefined;
    return { id: this.#entry.id, values: this.#values, edits: this.#editor.edits };
  }

  close() {
    this.#loading.abort();
    clearTimeout(this.#typingTimer);
    clearTimeout(this.#addressTimer);
    this.#entry = this.#info = undefined;
    this.#player.unload();
    this.#take.clear();
    this.#take.end();
    this.#spectrogram.clear();
    this.#editor.open(new Map(), new Map());
    this.#downloads = 0;
    this.#showInputs();
    this.#showTake();
    showProblem("");
  }

  /** @type {(entry: Entry, state: State) => Promise<void>} */
  async open(entry, { values, edits }) {
    this.close();
    this.#entry = entry;
    this.#values = values;
    const { signal } = (this.#loading = new AbortController());
    byId("name").textContent = entry.name;
    byId("about").textContent = entry.about;
    byId("credit").textContent = entry.credit;
    this.#showBusy(true);
    try {
      const { texts, others } = await fetchFiles(entry);
      if (signal.aborted) return;
      this.#otherFiles = others;
      this.#editor.open(texts, edits);
    } catch (error) {
      if (signal.aborted) return;
      this.#showBusy(false);
      return showProblem(`The patch cannot be fetched: ${messageOf(error)}`);
    }
    if (values.size + edits.size > 0) this.#updateAddress();
    await this.#load();
  }

  /** After a mistake, the last good version plays on. */
  async #load() {
    if (!this.#entry) return;
    this.#loading.abort();
    const { signal } = (this.#loading = new AbortController());
    const { path, name } = this.#entry;
    const files = Object.fromEntries([...this.#otherFiles, ...this.#editor.texts]);
    this.#showBusy(true);
    try {
      const node = await this.#player.load({ path, text: files[path], files }, signal);
      this.#info = node.info;
      this.#take.end();
      this.#player.use(node, new Map(this.#settable().map((input) => [input.name, this.#valueOf(input)])));
      byId("name").textContent = node.info.name || name;
      byId("about").textContent = node.info.about;
      showProblem("");
      this.#editor.report(undefined, node.info.warnings.map((warning) => new ThrumError(warning)));
      this.#showInputs();
    } catch (error) {
      if (signal.aborted) return;
      this.#editor.report(error instanceof ThrumError ? error : new ThrumError(messageOf(error)), []);
      if (!this.#info) showProblem(`The patch cannot be played: ${messageOf(error)}`);
    }
    this.#showBusy(false);
  }

  #settable() {
    return this.#info?.inputs.filter(({ type }) => type === "number" || type === "choice") ?? [];
  }

  /** @param {Input} input */
  #valueOf(input) {
    return valueOf(input, this.#values.get(input.name));
  }

  /** @type {(input: Input, value: number) => void} */
  #set(input, value) {
    if (value === input.default) this.#values.delete(input.name);
    else this.#values.set(input.name, input.type === "choice" ? input.options[value] : String(value));
    this.#controls.get(input)?.show(value);
    this.#presets.selectedIndex = 0;
    this.#player.set(input.name, value);
    // A control may make a sound by itself, as a scrape does.
    if (!this.#player.continuous) this.#player.start();
    this.#updateAddress();
  }

  /** @param {(input: Input) => number | undefined} valueFor */
  #setAll(valueFor) {
    for (const input of this.#settable()) this.#set(input, valueFor(input) ?? this.#valueOf(input));
  }

  #showInputs() {
    const inputs = this.#info?.inputs ?? [];
    const pads = inputs
      .filter((input) => input.type === "trigger")
      .map(({ name, about, default: velocity }) => ({ name, about, strike: () => this.#player.fire(name, velocity || 1) }));
    const { continuous } = this.#player;
    if (continuous) pads.unshift({ name: "play", about: "", strike: () => this.#playOrStop() });
    const elements = pads.map((pad, index) => makePad(pad, index, pad.strike));
    byId("pads").replaceChildren(...elements);
    this.#playPad = continuous ? elements[0] : undefined;
    this.#showTransport();

    this.#controls = new Map(
      this.#settable().map((input) => [input, makeControl(input, (value) => this.#set(input, value))]),
    );
    for (const [input, control] of this.#controls) control.show(this.#valueOf(input));
    byId("controls").replaceChildren(...[...this.#controls.values()].map((control) => control.element));
    byId("settings").hidden = this.#controls.size === 0;
    byId("feed").hidden = !inputs.some((input) => input.type === "audio");

    const names = this.#info?.presets.map((preset) => preset.name) ?? [];
    this.#presets.replaceChildren(...["Preset…", ...names].map((name) => new Option(name)));
    this.#presets.options[0].disabled = true;
    this.#presets.selectedIndex = 0;
    this.#presets.hidden = names.length === 0;
  }

  /** A patch that ends by itself, and has no trigger, starts again instead of stopping. */
  #playOrStop() {
    const wasRunning = this.#player.running;
    this.#player.stop();
    if (wasRunning && this.#togglesPlay()) return;
    this.#take.end();
    this.#player.start();
  }

  #togglesPlay() {
    return Boolean(this.#info?.endless || this.#info?.inputs.some((input) => input.type === "audio"));
  }

  #showTransport() {
    byId("stop", HTMLButtonElement).disabled = !this.#player.running;
    if (!this.#playPad) return;
    const playing = this.#player.running && this.#togglesPlay();
    this.#playPad.ariaPressed = this.#togglesPlay() ? String(playing) : null;
    this.#playPad.children[0].textContent = playing ? "Playing" : "Play";
    this.#playPad.children[1].textContent = this.#togglesPlay() ? "Runs until you stop it" : "Plays it from the start";
  }

  /** @param {boolean} busy */
  #showBusy(busy) {
    byId("stage").ariaBusy = String(busy);
    byId("hint").textContent = this.#info ? "Press a pad to hear it" : busy ? "Loading…" : "";
  }

  /** @param {Block} block */
  #hear(block) {
    if (!this.#take.add(block)) return;
    this.#spectrogram.add(block.channels);
    this.#showTake();
  }

  #showTake() {
    const { seconds, peak } = this.#take;
    const level = peak > 0 ? `peak ${(20 * Math.log10(peak)).toFixed(1)} dB`.replace("-", "−") : "silent";
    byId("take").textContent = seconds > 0 ? `${seconds.toFixed(1)} s · ${level}` : "";
    byId("hint").hidden = seconds > 0;
    byId("download", HTMLButtonElement).disabled = seconds === 0;
  }

  /** @param {File} file */
  async #feedFrom(file) {
    try {
      await this.#player.feedFrom(file);
      byId("feed-name").textContent = file.name;
      showProblem("");
    } catch {
      showProblem(`This browser cannot read '${file.name}' as sound.`);
    }
  }

  #updateAddress() {
    clearTimeout(this.#addressTimer);
    this.#addressTimer = window.setTimeout(() => this.#writeAddress(), ADDRESS_PAUSE_MS);
  }

  async #writeAddress() {
    const { state } = this;
    const before = location.hash;
    const hash = state && (await hashOf(state));
    if (hash && location.hash === before && state.id === this.#entry?.id) history.replaceState(null, "", hash);
  }

  async #copyLink() {
    await this.#writeAddress();
    try {
      await navigator.clipboard.writeText(location.href);
      toast("Link copied, with your settings");
    } catch {
      toast("The address bar holds the link");
    }
  }
}
