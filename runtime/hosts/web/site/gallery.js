// The list of the patches, by folder, and its search.
/** @import { Entry } from "./catalogue.js" */
import { byId, labelOf, make, takesText } from "./dom.js";
import { hashOfPatch } from "./link.js";

/** Without case or accents. @param {string} text */
const folded = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

export class Gallery {
  #search = byId("search", HTMLInputElement);
  /** @type {{ entry: Entry, link: HTMLAnchorElement, words: string }[]} */
  #rows = [];

  /**
   * @param {string} title
   * @param {Entry[]} entries
   */
  constructor(title, entries) {
    byId("gallery").hidden = false;
    byId("site-title").textContent = title;
    const folderOf = (/** @type {Entry} */ entry) => entry.id.split("/").slice(0, -1).join(" / ");
    for (const folder of [...new Set(entries.map(folderOf))].sort()) {
      const links = entries.filter((entry) => folderOf(entry) === folder).map((entry) => this.#addRow(entry));
      const heading = folder ? [make("h2", { dir: "auto" }, labelOf(folder))] : [];
      byId("groups").append(make("section", {}, ...heading, ...links));
    }
    this.#search.oninput = () => this.#filter();
    this.#filter();
    byId("gallery").onkeydown = (event) => this.#navigate(event);
    addEventListener("keydown", (event) => {
      if (event.key !== "/" || takesText(event.target)) return;
      event.preventDefault();
      this.#search.select();
      this.#search.focus();
    });
  }

  /** @param {Entry | undefined} current */
  mark(current) {
    for (const { entry, link } of this.#rows) {
      link.ariaCurrent = entry === current ? "page" : null;
      // Tab enters the list once, and the arrow keys move in it.
      link.tabIndex = entry === (current ?? this.#rows[0].entry) ? 0 : -1;
      if (entry === current) link.scrollIntoView({ block: "nearest" });
    }
  }

  /** @param {Entry} entry */
  #addRow(entry) {
    const link = make(
      "a",
      { href: hashOfPatch(entry.id) },
      make("strong", { dir: "auto" }, entry.name),
      make("small", { className: "kind" }, entry.kind),
      make("span", { dir: "auto" }, entry.about),
    );
    // A second click on the open patch would throw its settings away.
    link.onclick = (event) => {
      if (link.ariaCurrent && byId("patch").offsetParent !== null) event.preventDefault();
    };
    const words = folded([entry.id, entry.name, entry.about, entry.kind, ...entry.inputs].join(" "));
    this.#rows.push({ entry, link, words });
    return link;
  }

  #filter() {
    const wanted = folded(this.#search.value).split(/\s+/);
    for (const { link, words } of this.#rows) link.hidden = !wanted.every((word) => words.includes(word));
    for (const group of byId("groups").querySelectorAll("section")) {
      group.hidden = !group.querySelector("a:not([hidden])");
    }
    const [found, all] = [this.#shown().length, this.#rows.length];
    byId("found").textContent = found === all ? `${all} sounds` : `${found || "None"} of ${all} sounds`;
  }

  #shown() {
    return this.#rows.map(({ link }) => link).filter((link) => !link.hidden);
  }

  /** @param {KeyboardEvent} event */
  #navigate(event) {
    const stops = [this.#search, ...this.#shown()];
    const at = stops.findIndex((stop) => stop === event.target);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops[at + step]?.focus();
    } else if (event.key === "Enter" && at === 0) {
      event.preventDefault();
      stops[1]?.focus();
      stops[1]?.click();
    }
  }
}
