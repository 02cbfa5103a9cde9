// A pad for each trigger, a slider for each number, and a menu for each choice.
/** @import { Input } from "../package/types.js" */
import { labelOf, make } from "./dom.js";

const SLIDER_STEPS = 200;

/** The slider's ends, which an input may lack. The rule is that of an exported plug-in. @param {Input} input */
function endsOf(input) {
  const reach = Math.max(1, 4 * Math.abs(input.default));
  const min = Number.isFinite(input.min) ? input.min : input.default > 0 ? 0 : -reach;
  return { min, max: Number.isFinite(input.max) ? input.max : reach };
}

/** @type {(value: number, digits: number) => number} */
const rounded = (value, digits) => Number(value.toPrecision(digits));

/** Between a value and the slider's position, from 0 to 1. @param {Input} input */
function scaleOf(input) {
  const { min, max } = endsOf(input);
  if (min > 0 && max >= 10 * min) {
    return {
      positionOf: (/** @type {number} */ value) => Math.log(Math.max(value, min) / min) / Math.log(max / min),
      valueAt: (/** @type {number} */ position) => rounded(min * (max / min) ** position, 3),
    };
  }
  const grain = 10 ** Math.floor(Math.log10((max - min) / SLIDER_STEPS || 1));
  return {
    positionOf: (/** @type {number} */ value) => (value - min) / (max - min || 1),
    valueAt: (/** @type {number} */ position) => rounded(Math.round((min + position * (max - min)) / grain) * grain, 12),
  };
}

/** @type {(value: number, input: Input) => string} */
function spell(value, { unit, min }) {
  if (unit === "gain" && min >= 0) return value > 0 ? `${Number((20 * Math.log10(value)).toFixed(1))} dB` : "off";
  if (unit === "Hz" && Math.abs(value) >= 1000) return `${rounded(value / 1000, 5)} kHz`;
  if (unit === "s" && Math.abs(value) < 1) return `${rounded(value * 1000, 5)} ms`;
  return unit === "Hz" || unit === "s" ? `${rounded(value, 5)} ${unit}` : `${rounded(value, 5)}`;
}

/** @type {Map<string, (number: number) => number>} */
const UNITS = new Map([
  ["", (n) => n],
  ["hz", (n) => n],
  ["s", (n) => n],
  ["k", (n) => n * 1000],
  ["khz", (n) => n * 1000],
  ["ms", (n) => n / 1000],
  ["%", (n) => n / 100],
  ["db", (n) => 10 ** (n / 20)],
  ["st", (n) => 2 ** (n / 12)],
]);

/**
 * NaN unless it is a number. A bare one is in the unit that was shown.
 * @type {(text: string, shown: string) => number}
 */
function parse(text, shown) {
  if (text.trim() === "off") return 0;
  const [, number, unit] = /^\s*([-+]?[\d.,]+(?:e[-+]?\d+)?)\s*(\S*)\s*$/i.exec(text) ?? [];
  const shownUnit = shown === "off" ? "dB" : (shown.split(" ")[1] ?? "");
  return UNITS.get((unit || shownUnit).toLowerCase())?.(Number(number?.replace(",", "."))) ?? NaN;
}

/**
 * @typedef {object} Control
 * @property {HTMLElement} element
 * @property {(value: number) => void} show
 */

let made = 0;

/** @type {(input: Input, field: HTMLElement, ...others: HTMLElement[]) => HTMLElement} */
function row(input, field, ...others) {
  field.id = `input-${++made}`;
  const label = make("label", { htmlFor: field.id, dir: "auto" }, labelOf(input.name));
  const about = make("small", { id: `about-${made}`, dir: "auto" }, input.about);
  field.setAttribute("aria-describedby", about.id);
  const element = make("div", { className: `control ${input.type}` }, label, field, ...others, about);
  element.dataset.input = input.name;
  return element;
}

/** @type {(input: Input, change: (value: number) => void) => Control} */
function slider(input, change) {
  const { positionOf, valueAt } = scaleOf(input);
  const range = make("input", { type: "range", min: "0", max: String(SLIDER_STEPS) });
  const box = make("input", { type: "text", ariaLabel: `${labelOf(input.name)}, as text`, spellcheck: false });
  const offer = (/** @type {number} */ value) => change(Math.min(Math.max(value, input.min), input.max));
  let current = input.default;

  /** @param {number} value */
  function show(value) {
    current = value;
    range.valueAsNumber = SLIDER_STEPS * positionOf(value);
    range.style.setProperty("--filled", `${range.valueAsNumber / SLIDER_STEPS}`);
    range.ariaValueText = box.value = spell(value, input);
  }

  range.oninput = () => offer(valueAt(range.valueAsNumber / SLIDER_STEPS));
  range.ondblclick = () => offer(input.default);
  box.onfocus = () => box.select();
  box.onchange = () => {
    const value = parse(box.value, spell(current, input));
    if (Number.isFinite(value)) offer(value);
    else show(current);
  };
  return { element: row(input, range, box), show };
}

/** @type {(input: Input, change: (value: number) => void) => Control} */
function menu(input, change) {
  const select = make("select", {}, ...input.options.map((option) => make("option", {}, option)));
  select.onchange = () => change(select.selectedIndex);
  return { element: row(input, select), show: (value) => (select.selectedIndex = value) };
}

/** @type {(input: Input, change: (value: number) => void) => Control} */
export const makeControl = (input, change) => (input.type === "choice" ? menu : slider)(input, change);

/**
 * It strikes when it goes down, as a drum pad does.
 * @param {{ name: string, about: string }} trigger
 * @param {number} index the first nine have their digits as keys
 * @param {() => void} strike
 */
export function makePad({ name, about }, index, strike) {
  const key = index < 9 ? String(index + 1) : "";
  const pad = make(
    "button",
    { type: "button", className: "pad", ariaKeyShortcuts: key },
    make("strong", { dir: "auto" }, labelOf(name)),
    make("small", { dir: "auto" }, about),
    make("kbd", { ariaHidden: "true" }, key),
  );
  let pointed = false;
  function hit() {
    strike();
    pad.animate([{ filter: "brightness(1.35)" }, { filter: "none" }], 250);
  }
  pad.onpointerdown = (event) => {
    pointed = event.button === 0;
    if (pointed) hit();
  };
  pad.onkeydown = (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    if (!event.repeat) hit();
  };
  pad.onkeyup = (event) => event.preventDefault(); // or Firefox clicks after a space
  // A click with no pointer comes from a digit, or from a screen reader.
  pad.onclick = (event) => {
    if (!pointed || event.detail === 0) hit();
    pointed = false;
  };
  return pad;
}
