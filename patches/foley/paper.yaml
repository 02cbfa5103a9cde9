# Each crease that gives way is a click, and their sizes follow a power law: many faint, a few loud.
# They come in bursts, one for each squeeze, and a sheet that shrinks radiates less bass.
thrum: 1
name: Paper
about: A sheet of paper is handled or crumpled.
tags: [paper, crumple, page, rustle, crinkle, book, foley]
category: PAPRHndl
inputs:
  move: {type: trigger, about: Handles it; the velocity sets the level}
  length: {default: 1.2 s, min: 0.2 s, max: 3 s, about: How long it is handled}
  crush: {default: 0.7, min: 0, max: 1, about: From turning a page to balling it up}
  thickness: {default: 1, min: 0.5, max: 2, about: From tissue to card}
presets:
  Page turn: {length: 0.45 s, crush: 0.05}
  Sweet wrapper: {length: 2 s, crush: 0.6, thickness: 0.5}
  Paper bag: {length: 0.9 s, crush: 1, thickness: 1.9}
nodes:
  hand: {type: envelope, trigger: move, attack: 0.12 * length, hold: 0.65 * length, decay: 0.6 * length}
  shrink: {type: curve, trigger: move, speed: 1 / length, points: [[0, 0], [1, 1]]}
  squeeze: {type: lfo, shape: random, rate: 8 Hz}
  avalanche: {type: lfo, shape: steps, rate: 31 Hz}
  creases:
    type: noisy_impacts
    rate: (25 + 650 * crush) * hand * 2 ^ (1.5 * squeeze + avalanche) / thickness ^ 0.5
    gain: hand ^ 0.4 * (1 + 0.4 * squeeze)
    gain_range: 34 dB
    gain_skew: 1.3
    pitch: (0.8 + 0.5 * crush * shrink) / thickness
    pitch_range: 9 st
    decay_range: 1.6
    ripple: 6 dB
    bands: [[300 Hz, 45 ms, 0.5], [1.5 kHz, 30 ms, 1], [5 kHz, 22 ms, 0.9], [14 kHz, 15 ms, 0.4]]
  fibres: {type: noise, color: pink, gain: hand * (0.2 - 0.1 * crush) * (1 + 0.8 * squeeze) * (1 + 0.3 * avalanche)}
  slide: {type: filter, in: fibres, mode: bandpass, freq: (3 kHz + 1.2 kHz * squeeze) / thickness ^ 0.5, q: 0.4}
  room: {type: reverb, in: creases + slide, size: 0.25, decay: 0.3 s, mix: 0.15}
  level: {type: limiter, in: room * -4 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  move: [0, 60]
  length: [0, 120]
  crush: [240, 160]
  thickness: [480, 210]
  hand: [240, 20]
  shrink: [480, 90]
  squeeze: [240, 340]
  avalanche: [240, 220]
  creases: [720, 0]
  fibres: [480, 270]
  slide: [720, 310]
  room: [960, 170]
  level: [1200, 150]
  outputs.out: [1440, 230]
