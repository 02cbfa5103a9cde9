// The package in a browser. Sounds come back from the page as WAV files in base 64.
import assert from "node:assert/strict";

import { MISTAKE, RATE, assertSame, noise, readWav, reference, write } from "./support.js";

const CRATE = "sounds/game/crate.yaml";

async function open(page, origin) {
  await page.goto(`${origin}/blank.html`);
  await page.click("button");
  await page.evaluate(async () => {
    window.thrum = await import("/package/browser.js");
    window.send = (channels) => {
      const bytes = thrum.encodeWav({ rate: 48000, channels });
      return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    };
    // What the context's destination gets.
    window.bounce = async (source, options, seconds, play) => {
      const context = new OfflineAudioContext(2, seconds * 48000, 48000);
      const node = await thrum.ThrumNode.create(context, source, options);
      node.connect(context.destination);
      play(node);
      await node.flush();
      const buffer = await context.startRendering();
      return send(node.info.outputs.map((_, c) => buffer.getChannelData(c)));
    };
    // What a live node plays, from its next block until it has played so many frames or falls silent.
    window.listen = (node, frames = Infinity) =>
      new Promise((resolve) => {
        const heard = node.info.outputs.map(() => []);
        node.monitor(({ channels, last }) => {
          channels.forEach((channel, c) => heard[c].push(...channel));
          if (last || heard[0].length >= frames) resolve(heard.map((all) => Float32Array.from(all.slice(0, frames))));
        });
      });
  });
}

const decoded = (base64) => readWav(Buffer.from(base64, "base64"));

export const workletCases = {
  async "the worklet plays library patches as the command renders them"(page, origin, context) {
    await open(page, origin);
    for (const name of ["impacts/glass", "footsteps/gravel", "physical/rain", "variations/kitchen", "neural/gravel-step"]) {
      const path = `library/${name}.yaml`;
      const played = await page.evaluate(
        (path) =>
          bounce(path, { seed: 5 }, 1, (node) => {
            for (const input of node.info.inputs) if (input.type === "trigger") node.fire(input.name, input.default);
          }),
        path,
      );
      const db = assertSame(decoded(played), reference(path, "--seed", 5, "--duration", 1));
      context.diagnostic(`${name}: ${db.toFixed(1)} dB`);
    }
  },

  async "events fall on their frames"(page, origin) {
    await open(page, origin);
    const played = await page.evaluate(
      (path) =>
        bounce(path, { settings: { cutoff: "2 kHz" } }, 1, (node) => {
          node.fire("hit", 0.5, { time: 0.1001 });
          node.fire("hit");
          node.set("size", 2, { time: 0.05, glide: 0.1 });
          node.set("tone", "highpass", { time: 0.12 });
          node.set("tone", 0, { time: 0.14 });
          node.setPreset("groß", { time: 0.5 });
          node.sendMidi([0x90, 60, 127], { time: 0.5 });
        }),
      CRATE,
    );
    const score = `time,input,value,glide\n0,hit,1,\n0.05,size,2,0.1\n0.1001,hit,0.5,\n0.12,tone,highpass,
0.14,tone,lowpass,\n0.5,size,3,\n0.5,tone,highpass,\n0.5,cutoff,900,\n0.5,hit,1,\n`;
    const flags = ["--set", "cutoff=2 kHz", "--score", write("score.csv", score), "--duration", 1];
    assertSame(decoded(played), reference(CRATE, ...flags));
  },

  async "audio inputs are the node's input"(page, origin) {
    await open(page, origin);
    const { played, fed } = await page.evaluate(
      async (input) => ({
        fed: send(input),
        played: await bounce("sounds/game/drive.yaml", {}, 0.25, (node) => {
          const buffer = node.context.createBuffer(2, input[0].length, 48000);
          input.forEach((channel, c) => buffer.copyToChannel(Float32Array.from(channel), c));
          const source = new AudioBufferSourceNode(node.context, { buffer });
          source.connect(node);
          source.start();
        }),
      }),
      [[...noise(3000, 2)], [...noise(3000, 3)]],
    );
    const flags = ["--input", write("input.wav", Buffer.from(fed, "base64")), "--duration", 0.25];
    assertSame(decoded(played), reference("sounds/game/drive.yaml", ...flags));
  },

  async "a live node plays on, sample for sample, while others load"(page, origin, context) {
    await open(page, origin);
    const played = await page.evaluate(async () => {
      const context = new AudioContext({ sampleRate: 48000 });
      const node = await thrum.ThrumNode.create(context, "library/physical/wind.yaml", { seed: 2, paused: true });
      node.connect(context.destination);
      const heard = listen(node, 48000);
      node.paused = false;
      (await thrum.ThrumNode.create(context, "library/variations/kitchen.yaml")).dispose();
      return send(await heard);
    });
    const db = assertSame(decoded(played), reference("library/physical/wind.yaml", "--seed", 2, "--duration", 1));
    context.diagnostic(`${db.toFixed(1)} dB`);
  },

  async "a live generator gets its takes from a Worker"(page, origin, context) {
    const patch = `thrum: 1
inputs: {hit: {type: trigger}}
nodes: {takes: {type: neural_generator, model: library/neural/gravel-step.safetensors, trigger: hit, stock: 1}}
outputs: {out: takes}
`;
    const path = write("steps.yaml", patch);
    await open(page, origin);
    // The stock holds only the first take. The second hit is tried, from a reset, until its take came in time.
    const played = await page.evaluate(async () => {
      const context = new AudioContext({ sampleRate: 48000 });
      const node = await thrum.ThrumNode.create(context, "steps.yaml");
      node.connect(context.destination);
      for (let pause = 0; ; pause += 250) {
        const reused = node.reusedTakes;
        const takes = [];
        node.reset();
        for (let hit = 0; hit < 2; ++hit) {
          await new Promise((resolve) => setTimeout(resolve, pause));
          const heard = listen(node);
          node.fire("hit");
          takes.push((await heard)[0].slice(0, 9600));
        }
        if (node.reusedTakes === reused) return send(takes);
      }
    });
    const [both] = reference(path, "--score", write("score.csv", "0,hit,1\n2,hit,1\n"));
    const db = assertSame(decoded(played), [both.slice(0, 9600), both.slice(2 * RATE, 2 * RATE + 9600)]);
    context.diagnostic(`${db.toFixed(1)} dB`);
  },

  async "a live node tells of silence and of faults"(page, origin) {
    await open(page, origin);
    const faults = await page.evaluate(async (path) => {
      const context = new AudioContext();
      const next = (node, type) => new Promise((resolve) => node.addEventListener(type, resolve));
      const crate = await thrum.ThrumNode.create(context, path, { maxEvents: 2 });
      crate.connect(context.destination);
      crate.fire("hit");
      await next(crate, "silent");
      for (let i = 0; i < 100; ++i) crate.fire("hit", 1, { time: 1e6 });
      const full = await next(crate, "fault");
      const text = "thrum: 1\ninputs: {x: {default: 1}}\nnodes: {é: {type: noise}}\noutputs: {out: é / x}\n";
      const fragile = await thrum.ThrumNode.create(context, { text });
      fragile.connect(context.destination);
      fragile.set("x", 0);
      return [full.message, (await next(fragile, "fault")).message];
    }, CRATE);
    assert.match(faults[0], /raise maxEvents/);
    assert.match(faults[1], /non-finite/);
  },

  async "render runs in a Worker"(page, origin) {
    await open(page, origin);
    const played = await page.evaluate(async (path) => send((await thrum.render(path, { seed: 9 })).channels), CRATE);
    assertSame(decoded(played), reference(CRATE, "--seed", 9));
  },

  async "each failure names its cause"(page, origin) {
    await open(page, origin);
    const messages = await page.evaluate(
      async (path, text) => {
        const context = new OfflineAudioContext(1, 128, 48000);
        const node = await thrum.ThrumNode.create(context, path);
        const attempts = [
          () => thrum.ThrumNode.create(context, { text }),
          () => thrum.ThrumNode.create(context, "none.yaml"),
          () => thrum.render(path, { signal: AbortSignal.abort(new Error("cancelled")) }),
          () => node.set("hit", 1),
          () => node.set("size", NaN),
          () => node.set("tone", 2),
          () => node.fire("hit", -1),
          () => node.setPreset("klein"),
          () => (node.dispose(), node.fire("hit")),
        ];
        const messages = [];
        for (const attempt of attempts) await (async () => attempt())().catch((error) => messages.push(error.message));
        return messages;
      },
      CRATE,
      MISTAKE,
    );
    const expected = [/^patch.yaml:3:13: /, /404 for .*none.yaml/, /cancelled/, /'hit'; expected size, tone, cutoff/];
    expected.push(/finite number/, /expected lowpass, highpass/, /velocity/, /expected groß/, /disposed/);
    assert.equal(messages.length, expected.length);
    expected.forEach((pattern, i) => assert.match(messages[i], pattern));
  },
};
