// The YAML editor: a transparent text area over a coloured copy of its text.
/** @import { ThrumError } from "../package/types.js" */
import { byId, make, saveFile } from "./dom.js";

const MAX_COLOURED_CHARACTERS = 100_000;
const TOKEN =
  /(?<comment>(?:^|\s)#.*)|(?<key>[\p{L}\p{N}_.]+(?=:(?:\s|$)))|(?<number>(?<![\p{L}\p{N}_.])\d[\d.]*(?: ?(?:k?Hz|m?s|dB|st)\b| ?%)?)/gu;

/** @param {string} line */
function coloured(line) {
  /** @type {(Node | string)[]} */
  const parts = [];
  let done = 0;
  for (const match of line.matchAll(TOKEN)) {
    const className = Object.entries(match.groups ?? {}).find(([, text]) => text !== undefined)?.[0];
    parts.push(line.slice(done, match.index), make("span", { className }, match[0]));
    done = match.index + match[0].length;
  }
  return [...parts, line.slice(done)];
}

export class Editor {
  #area = byId("text", HTMLTextAreaElement);
  #menu = byId("file", HTMLSelectElement);
  /** @type {Map<string, string>} */
  #originals = new Map();
  /** @type {Map<string, string>} The files that differ from their originals. */
  edits = new Map();
  /** @type {{ problem: ThrumError, isError: boolean }[]} */
  #marks = [];

  /** @param {() => void} changed */
  constructor(changed) {
    this.#area.oninput = () => {
      const name = this.#menu.value;
      if (this.#area.value === this.#originals.get(name)) this.edits.delete(name);
      else this.edits.set(name, this.#area.value);
      this.#draw();
      changed();
    };
    this.#menu.onchange = () => this.#showFile();
    byId("source").ontoggle = () => this.#draw();
    byId("revert").onclick = () => {
      this.#area.focus();
      this.#area.select();
      // Unlike setting the value, this can be undone.
      document.execCommand("insertText", false, this.#originals.get(this.#menu.value));
    };
    byId("save").onclick = () => saveFile(this.#menu.value.replace(/.*\//, ""), this.#area.value, "application/yaml");
  }

  /** All the YAML files, as they stand. */
  get texts() {
    return new Map([...this.#originals, ...this.edits]);
  }

  /** @type {(originals: Map<string, string>, edits: Map<string, string>) => void} */
  open(originals, edits) {
    this.#originals = originals;
    this.edits = new Map([...edits].filter(([name]) => originals.has(name)));
    this.#menu.replaceChildren(...[...originals.keys()].map((name) => make("option", { value: name }, name)));
    this.#menu.disabled = originals.size < 2;
    this.#area.disabled = originals.size === 0;
    this.#marks = [];
    byId("messages").replaceChildren();
    this.#showFile();
  }

  /** @type {(error: ThrumError | undefined, warnings: ThrumError[]) => void} */
  report(error, warnings) {
    this.#marks = (error ? [error] : warnings).map((problem) => ({ problem, isError: Boolean(error) }));
    const messages = this.#marks.map(({ problem, isError }) => {
      const { file = "", line, reason, message } = problem;
      const className = isError ? "error" : "warning";
      if (!line || !this.#originals.has(file)) return make("p", { className }, message);
      const place = this.#originals.size > 1 ? `${file}, line ${line}` : `Line ${line}`;
      const jump = make("button", { type: "button", onclick: () => this.#goTo(problem) }, place);
      return make("p", { className }, jump, " ", reason);
    });
    const fine = make("p", {}, this.edits.size > 0 ? "Your edit is loaded." : "Edits take effect as you type.");
    byId("messages").replaceChildren(...(messages.length > 0 ? messages : [fine]));
    this.#area.ariaInvalid = String(Boolean(error));
    this.#draw();
  }

  /** @param {ThrumError} problem */
  #goTo({ file = "", line = 1, column = 1 }) {
    if (file !== this.#menu.value) {
      this.#menu.value = file;
      this.#showFile();
    }
    const lines = this.#area.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
    // The engine counts columns in bytes.
    const before = new TextDecoder().decode(new TextEncoder().encode(lines[line - 1] ?? "").subarray(0, column - 1));
    this.#area.setSelectionRange(start + before.length, start + before.length);
    this.#area.focus({ preventScroll: true });
    byId("lines").children[line - 1]?.scrollIntoView({ block: "nearest" });
  }

  #showFile() {
    this.#area.value = this.texts.get(this.#menu.value) ?? "";
    byId("code").scrollTo(0, 0);
    this.#draw();
  }

  #draw() {
    byId("edited").hidden = this.edits.size === 0;
    byId("revert", HTMLButtonElement).disabled = !this.edits.has(this.#menu.value);
    if (!byId("source", HTMLDetailsElement).open) return;
    const text = this.#area.value;
    const lines = document.createDocumentFragment();
    for (const line of text.split("\n")) {
      lines.append(make("div", {}, ...(text.length > MAX_COLOURED_CHARACTERS ? [line] : coloured(line))));
    }
    for (const { problem, isError } of this.#marks) {
      if (problem.file !== this.#menu.value || !problem.line) continue;
      const line = lines.children[Math.min(problem.line, lines.children.length) - 1];
      line.className = isError ? "error" : "warning";
    }
    byId("lines").replaceChildren(lines);
    this.#area.scrollTo(0, 0); // it scrolled to the caret before the copy made room
  }
}
