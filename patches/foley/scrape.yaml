# The bumps of the floor pass faster and strike harder as the speed rises, and the object rings.
thrum: 1
name: Scrape
about: A crate or a slab dragged over a floor. Drive the speed from the game's physics.
tags: [scrape, drag, friction, wood, stone, loop]
category: WOODFric
inputs:
  speed: {default: 0.5, min: 0, max: 1, about: From at rest and silent to a fast drag}
  roughness: {default: 0.5, min: 0, max: 1, about: From planed boards to broken stone}
  size: {default: 1, min: 0.4, max: 2.5, about: From a cup to a sarcophagus}
  hollow: {default: 0.6, min: 0, max: 1, about: From a solid block to an empty box}
presets:
  Cup on a table: {size: 0.4, roughness: 0.1, hollow: 0.9}
  Crate: {speed: 0.8, size: 1.2, hollow: 1}
  Tomb lid: {speed: 0.25, size: 2.5, roughness: 1, hollow: 0.1}
nodes:
  lurch: {type: lfo, shape: random, rate: 2 Hz + 5 Hz * speed}
  catch: {type: lfo, shape: random, rate: 14 Hz + 40 Hz * speed}
  motion:
    type: smoother
    in: speed * (1 + 0.6 * lurch) ^ 1.6 * 2 ^ ((0.3 + 0.5 * roughness) * catch)
    rise: 30 ms
  judder: {type: clock, rate: (25 + 130 * motion) / size ^ 0.5, mode: poisson, spread: 1}
  jolts: {type: impulse, trigger: judder, gain: (0.3 + 1.2 * roughness) * motion}
  grains:
    type: noisy_impacts
    rate: (4000 - 2500 * roughness) * motion ^ 0.5
    gain: (0.4 + 0.8 * roughness) * motion ^ 0.9
    gain_range: 3.9810717 + 8 * roughness  # from 12 dB
    pitch: (0.4 + 1.2 * motion ^ 0.7) / size ^ 0.3
    pitch_range: 10 st
    bands: [[700 Hz, 12 ms, 0.9], [2.2 kHz, 10 ms, 1], [9 kHz, 8 ms, 0.35]]
  contact: {type: comb, in: grains, freq: 420 Hz * 2 ^ (0.7 * lurch) / size, decay: 18 ms}
  box:
    type: resonator_bank
    in: jolts + 0.35 * grains
    pitch: 1 / size
    damping: 2 - 1.4 * hollow
    freq_spread: 5 %
    modes:
      - [83, 0.12, 0.016]
      - [131, 0.1, -0.018]
      - [214, 0.09, 0.018]
      - [337, 0.08, -0.016]
      - [492, 0.07, 0.018]
      - [745, 0.06, -0.018]
      - [1060, 0.06, 0.018]
      - [1430, 0.05, -0.02]
      - [1880, 0.05, 0.02]
      - [2570, 0.04, -0.016]
      - [3490, 0.03, 0.014]
  tone:
    type: filter
    in: contact * (0.7 - 0.35 * hollow) + box
    freq: 1.5 kHz + 12 kHz * motion
    q: 0.5
  level:
    type: limiter
    in: tone / (0.5 + speed) / (0.7 + 0.6 * roughness) * 1.5 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  speed: [0, 270]
  roughness: [240, 130]
  size: [480, 180]
  hollow: [960, 260]
  lurch: [240, 190]
  catch: [240, 320]
  motion: [480, 240]
  judder: [720, 220]
  jolts: [960, 320]
  grains: [960, 0]
  contact: [1200, 70]
  box: [1200, 200]
  tone: [1440, 130]
  level: [1680, 120]
  outputs.out: [1920, 140]
