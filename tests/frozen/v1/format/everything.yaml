thrum: 1
name: Every part of the format
about: Keys, units, formulas and sub-patches.
credit: Nobody
duration: 500 ms
inputs:
  hit: {type: trigger, default: 0.8, note: 60, about: Starts it}
  pitch: {default: 220 Hz, min: 20, max: 2 kHz, midi: freq}
  depth: {default: 50 %, min: 0, max: 1, unit: ratio, cc: 1}
  shape: {type: choice, options: [saw, sine], default: saw}
  side: {type: audio}
nodes:
  air: &air {type: noise, color: pink, about: Shared below}
  soft: {<<: *air, gain: -14 dB}
  tone: {type: oscillator, freq: pitch * 7 st}
  ticks: {type: clock, rate: 11 Hz}
  sizes: {type: random, trigger: ticks, min: 0.5, max: 2}
  once: {type: patch, file: voice.yaml, size: 2}
  many: {type: patch, file: .\voice.yaml, voices: 3, hit: ticks * 0.5 + hit, size: sizes, shape: shape}
  held: {type: patch, file: voice.yaml, voices: 2, hit: ticks, size: 1 + 0.5 * tone, latch: [size]}
  past: {type: filter, in: soft + side, bypass: true}
outputs:
  sums: air - past * depth / 2 + -tone ^ 2
  limits: min(tone, air, 0.2) + max(tone, 0) + clamp(air, -0.1, 0.1) + floor(2.5 * depth)
  curves: abs(tone) + exp(air) + log(2 + tone) + tanh(3 * air) + sqrt(1.5 + tone)
  once: once
  many: many.out
  held: held
layout:
  air: [0, 0]
  outputs.sums: [400, 0]
