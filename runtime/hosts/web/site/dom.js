// The page's elements. Text only ever enters them as text nodes.

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [_type]
 */
export const byId = (id, _type) => /** @type {T} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} [properties]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** "residue_level" as "Residue level". @param {string} name */
export const labelOf = (name) => name.replaceAll("_", " ").replace(/^./u, (first) => first.toUpperCase());

/** Whether a key that is pressed there types a character. @param {EventTarget | null} target */
export const takesText = (target) =>
  target instanceof Element && target.matches("textarea, select, input:not([type=range])");

/** @type {(name: string, contents: BlobPart, type: string) => void} */
export function saveFile(name, contents, type) {
  const href = URL.createObjectURL(new Blob([contents], { type }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

let toastTimer = 0;

/** @param {string} text */
export function toast(text) {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => (byId("toast").textContent = ""), 3000);
}
