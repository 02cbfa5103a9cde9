// An exported site, used as a visitor would.
import assert from "node:assert/strict";

import { RATE, assertSame, readWav, reference, thrum, write } from "./support.js";

const MARKUP = `<img src=x onerror="document.title='ran'"></script><b>&amp;`;
const HUM = `thrum: 1
name: Hum
about: A steady tone from the café
inputs:
  pitch: {default: 440 Hz, min: 50, max: 5000}
nodes:
  tone: {type: oscillator, freq: pitch, gain: 0.25}
outputs: {out: tone}
`;

export function writeSites() {
  const text = JSON.stringify(MARKUP);
  write("sounds/hum.yaml", HUM);
  write(
    "sounds/<i>/odd #1%.yaml",
    `# ${MARKUP}\nthrum: 1\nname: ${text}\nabout: ${text}\ncredit: ${text}
inputs:
  __proto__: {default: 0.5, about: ${text}}
  hit: {type: trigger, about: ${text}}
presets: {${text}: {__proto__: 1}}
nodes: {tap: {type: impulse, trigger: hit, gain: __proto__}}\noutputs: {out: tap}\n`,
  );
  thrum("export", "web", "sounds", "-o", "site/gallery", "--title", MARKUP);
  thrum("export", "web", "sounds/game/crate.yaml", "-o", "site/one");
}

// Run before the page's own scripts: it catches downloads and copied text, and notes the peak at the destination.
function spy() {
  if (navigator.clipboard) navigator.clipboard.writeText = async (text) => (window.copied = text);
  const createObjectURL = URL.createObjectURL;
  URL.createObjectURL = (blob) => createObjectURL((window.saved = blob));
  const click = HTMLAnchorElement.prototype.click;
  HTMLAnchorElement.prototype.click = function () {
    if (!this.download) click.call(this);
  };
  const connect = AudioNode.prototype.connect;
  window.peak = 0;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const meter = this.context.createScriptProcessor(4096);
      meter.onaudioprocess = ({ inputBuffer }) => {
        window.level = Math.max(...inputBuffer.getChannelData(0));
        window.peak = Math.max(window.peak, window.level);
      };
      connect.call(connect.call(this, meter), target);
    }
    return connect.call(this, target, ...rest);
  };
}

async function open(page, address, viewport = { width: 1280, height: 900 }) {
  await page.setViewport(viewport);
  await page.evaluateOnNewDocument(spy);
  await page.goto(address);
}

const wait = (page, condition, ...values) => page.waitForFunction(condition, { polling: 25 }, ...values);
const textOf = (page, selector) => page.$eval(selector, (element) => element.value ?? element.textContent);
const shows = (page, selector, pattern) =>
  wait(page, (at, source) => new RegExp(source).test(document.querySelector(at)?.textContent), selector, pattern.source);
const box = (input) => `[data-input=${input}] [type=text]`;
const listed = (page) => page.$$eval("#groups a:not([hidden]) strong", (names) => names.map((name) => name.textContent));

async function loaded(page, name) {
  await shows(page, "#name", name);
  await page.waitForSelector("#stage[aria-busy=false] .pad");
}

async function download(page) {
  await page.click("#download");
  return readWav(await page.evaluate(async () => [...new Uint8Array(await saved.arrayBuffer())]));
}

async function heardFor(page, seconds) {
  await wait(page, (least) => parseFloat(document.querySelector("#take").textContent) >= least, seconds);
}

async function retype(page, old, text) {
  await page.$eval("#text", (area, old) => {
    area.focus();
    area.setSelectionRange(area.value.indexOf(old), area.value.indexOf(old) + old.length);
  }, old);
  await page.keyboard.type(text);
}

export const pageCases = {
  async "a click on a pad makes sound, which is drawn and can be downloaded"(page, origin) {
    await open(page, `${origin}/site/one/#.size=2&.tone=highpass`);
    await loaded(page, /Crate/);
    assert.equal(await page.evaluate(() => peak), 0);
    await page.click(".pad");
    await wait(page, () => peak > 0.01);
    await heardFor(page, 0.3);
    const expected = reference("sounds/game/crate.yaml", "--set", "size=2", "--set", "tone=highpass", "--duration", 0.2);
    assertSame((await download(page)).map((channel) => channel.slice(0, 0.2 * RATE)), expected);
    await wait(page, () => {
      const canvas = document.querySelector("canvas");
      const { data } = canvas.getContext("2d").getImageData(0, canvas.height / 2, canvas.width, canvas.height / 2);
      return data.some((value, i) => i % 4 === 0 && value > 200);
    });
  },

  async "the link restores the settings"(page, origin) {
    await open(page, `${origin}/site/one/`);
    await loaded(page, /Crate/);
    await page.select("#preset", "groß");
    await page.focus(box("cutoff"));
    await page.keyboard.type("2.5 kHz\n");
    await wait(page, () => location.hash.includes("cutoff"));
    await page.reload();
    await loaded(page, /Crate/);
    const shown = [box("size"), "[data-input=tone] select", box("cutoff")].map((field) => textOf(page, field));
    assert.deepEqual(await Promise.all(shown), ["3", "highpass", "2.5 kHz"]);
  },

  async "an edit shows its mistake at its line, then plays, and travels in the link"(page, origin) {
    await open(page, `${origin}/site/gallery/#patch=hum`);
    await loaded(page, /Hum/);
    await page.click("summary");
    await retype(page, "oscillator", "oscilator");
    await shows(page, "#messages", /^Line 7 .*'oscilator'.*'oscillator'/);
    assert.match(await textOf(page, "#lines div:nth-child(7).error"), /oscilator/);
    await page.click(".pad");
    await wait(page, () => Math.abs(window.level - 0.25) < 0.001); // the last good version
    await retype(page, "oscilator, freq: pitch, gain: 0.25", "oscillator, freq: pitch, gain: 0.5");
    await wait(page, () => Math.abs(window.level - 0.5) < 0.001);
    await page.keyboard.press("Escape");
    await wait(page, () => window.level === 0);
    await page.click("#copy-link");
    const link = await (await wait(page, () => window.copied)).jsonValue();
    await page.goto("about:blank");
    await page.goto(link);
    await loaded(page, /Hum/);
    assert.equal(await textOf(page, "#text"), HUM.replace("0.25", "0.5"));
  },

  async "names and text stay text"(page, origin) {
    await open(page, `${origin}/site/gallery/#patch=hum`);
    await loaded(page, /Hum/);
    await page.click("#groups a[href*=odd]");
    await loaded(page, /img/);
    await page.click("summary");
    await page.waitForSelector("#lines div");
    for (const place of ["#site-title", "#name", "#about", "#credit", ".pad small", ".control small", "#preset :last-child"]) {
      assert.equal(await page.$eval(place, (element) => element.textContent), MARKUP, place);
    }
    assert((await listed(page)).includes(MARKUP));
    assert.equal(await page.title(), `${MARKUP} · ${MARKUP}`);
    assert.equal(await textOf(page, "#lines div"), `# ${MARKUP}`);
    assert.equal(await page.$("body :is(img, b, i, script)"), null);
  },

  async "the gallery is searched and played by keyboard alone"(page, origin) {
    await open(page, `${origin}/site/gallery/#patch=parts/knock`);
    await loaded(page, /knock/);
    await page.keyboard.type("/CAFE tone");
    assert.deepEqual(await listed(page), ["Hum"]);
    await page.keyboard.press("Enter");
    await loaded(page, /Hum/);
    const tabTo = async (selector) => {
      for (let presses = 0; !(await page.$(`${selector}:focus`)); ++presses) {
        assert(presses < 10, `Tab does not reach ${selector}`);
        await page.keyboard.press("Tab");
      }
    };
    await tabTo(".pad");
    await page.keyboard.press(" ");
    await wait(page, () => peak > 0.2);
    await tabTo("[type=range]");
    await page.keyboard.press("End");
    assert.equal(await textOf(page, box("pitch")), "5 kHz");
    await page.keyboard.press("1");
    await wait(page, () => window.level === 0);
  },

  async "at a phone's width the list and the patch take turns, and nothing overflows"(page, origin) {
    await open(page, `${origin}/site/gallery/`, { width: 360, height: 700 });
    const overflows = () => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
    await page.waitForSelector("#groups a", { visible: true });
    assert(!(await overflows()));
    await page.click("#groups a[href$=drive]");
    await loaded(page, /Drive/);
    await page.waitForSelector("#gallery", { hidden: true });
    await page.click(".pad"); // an effect is given something to work on
    await wait(page, () => peak > 0.01);
    await page.click("summary");
    await page.waitForSelector("#lines div");
    assert(!(await overflows()));
    await page.click("#back");
    await page.waitForSelector("#gallery", { visible: true });
  },
};
