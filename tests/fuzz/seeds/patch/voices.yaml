thrum: 1
inputs:
  hit: {type: trigger, note: 38}
  size: {default: 1, min: 0.25, max: 4}
  tone: {type: choice, options: [lowpass, highpass]}
nodes:
  ticks: {type: clock, rate: 900, mode: jittered, spread: 0.5}
  draw: {type: random, trigger: ticks, min: 0.5, max: 2}
  many: {type: patch, file: file, voices: 2, latch: [size], hit: ticks + hit, size: draw}
  one: {type: patch, file: .\file, size: size, bypass: false}
  f: {type: filter, in: many + one, mode: tone, freq: "max(100, 2 kHz * size)"}
outputs: {out: f}
=====
thrum: 1
inputs: {hit: {type: trigger}, size: {default: 1}}
nodes:
  tap: {type: impulse, trigger: hit}
  body: {type: resonator_bank, in: tap, pitch: 1 / size, modes: [[500, 0.1, 1], {freq: 900, decay: 1}]}
outputs: {out: body}
