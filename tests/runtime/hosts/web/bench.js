// node bench.js [size|speed|stall]...: the figures of docs/reference/web.md.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { launch, serve } from "./browsers.js";
import { PACKAGE, ROOT, scratch, thrum, write } from "./support.js";

cpSync(PACKAGE, join(scratch, "package"), { recursive: true });
cpSync(join(ROOT, "patches"), join(scratch, "library"), { recursive: true });
write("blank.html", "<!doctype html><button>Touch</button>");
const origin = await serve(scratch);
const library = readdirSync(join(scratch, "library")).flatMap((folder) =>
  readdirSync(join(scratch, "library", folder))
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => `library/${folder}/${name}`),
);
const quantile = (values, share) => [...values].sort((a, b) => a - b)[Math.floor(share * (values.length - 1))];

async function inPage(name, run) {
  const browser = await launch(name);
  try {
    const page = await browser.newPage();
    await page.goto(`${origin}/blank.html`);
    await page.click("button");
    await run(page);
  } finally {
    await browser.close();
  }
}

function size() {
  const module = readFileSync(join(PACKAGE, "thrum.wasm"));
  console.log(`thrum.wasm: ${module.length} bytes, ${gzipSync(module).length} gzipped`);
}

// The performance of `conformance time`, which gives the native time with the processor's widest SIMD:
// a hit, and a burst of noise, every 0.7 s. Both take the best of five runs, the least disturbed.
async function speed() {
  const seconds = 2;
  thrum("export", "web", "library", "-o", "site");
  const { patches } = JSON.parse(readFileSync(join(scratch, "site/site.json")));
  for (const name of ["chromium", "firefox"]) {
    const ratios = new Map();
    await inPage(name, async (page) => {
      for (const patch of patches) {
        const words = ["time", String(seconds), `library/${patch.id}.yaml`];
        const native = parseFloat(execFileSync(join(ROOT, "build/bin/conformance"), words, { cwd: scratch }));
        ratios.set(patch.id, (await page.evaluate(timeInPage, patch, seconds)) / native);
      }
    });
    const [slowest, most] = [...ratios].sort((a, b) => b[1] - a[1])[0];
    const median = quantile([...ratios.values()], 0.5);
    console.log(`${name}: median ${median.toFixed(2)} times native, most ${most.toFixed(2)} (${slowest})`);
  }
}

async function timeInPage({ path, files: places, kind }, seconds) {
  const { Engine } = await import("/package/engine.js");
  const module = await (await import("/package/workers.js")).compiledModule();
  const files = new Map();
  for (const [name, place] of places) files.set(name, await (await fetch(`site/${place}`)).arrayBuffer());
  const job = { path, files, rate: 48000, seed: 7n, settings: [], duration: seconds };
  const triggers = new Engine(module, job).info.inputs.filter((input) => input.type === "trigger");
  const times = Array.from({ length: Math.ceil(seconds / 0.7) }, (_, i) => (0.7 * i).toFixed(1));
  if (triggers.length > 0) job.score = times.flatMap((time) => triggers.map(({ name }) => `${time},${name},1\n`)).join("");
  if (kind === "effect") {
    job.input = [Float32Array.from({ length: seconds * 48000 }, (_, i) => (i % 33600 < 480 ? Math.random() - 0.5 : 0))];
  }
  const engine = new Engine(module, job);
  const run = () => {
    const start = performance.now();
    engine.render();
    return (performance.now() - start) / 1000;
  };
  run(); // for the optimiser
  return Math.min(...Array.from({ length: 5 }, run));
}

// The CPU time of each task on Chromium's audio thread, while every library patch is loaded in turn, and
// then while a generator is played.
async function stall() {
  await inPage("chromium", async (page) => {
    await page.evaluate(async () => {
      window.thrum = await import("/package/browser.js");
      window.context = new AudioContext({ sampleRate: 48000 });
      window.steps = await thrum.ThrumNode.create(context, "library/neural/footsteps.yaml");
      steps.connect(context.destination);
    });
    const trace = async (title, run) => {
      await page.tracing.start({ categories: ["-*", "toplevel", "__metadata"] });
      await run();
      const { traceEvents: events } = JSON.parse(Buffer.from(await page.tracing.stop()));
      const { tid } = events.find((event) => event.name === "thread_name" && /AudioWorklet/.test(event.args.name));
      const ms = events.filter((event) => event.tid === tid && event.tdur).map((event) => event.tdur / 1000);
      const [usual, most] = [0.999, 1].map((share) => quantile(ms, share).toFixed(2));
      console.log(`${title}: of ${ms.length} tasks, 99.9 % take at most ${usual} ms, and the longest ${most} ms`);
    };
    await trace("Loading", async () => {
      for (const path of library) {
        await page.evaluate(async (path) => (await thrum.ThrumNode.create(context, path, { paused: true })).dispose(), path);
      }
    });
    await trace("40 footsteps in 10 s", () =>
      page.evaluate(async () => {
        for (let i = 0; i < 40; ++i) steps.fire("hit", 1, { time: context.currentTime + i / 4 });
        await new Promise((resolve) => steps.addEventListener("silent", resolve));
      }),
    );
    console.log(`Reused takes: ${await page.evaluate(() => steps.reusedTakes)}`);
  });
}

const benches = { size, speed, stall };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benches)) await benches[name]();
