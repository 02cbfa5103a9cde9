thrum: 1
name: Splash
about: Something falls into water, the cavity closes with a plop, and the spray comes down.
tags: [water, splash, plop, drop, hit]
category: WATRSplsh
inputs:
  hit: {type: trigger, about: Drops it in; the velocity sets the level}
  size: {default: 1, min: 0.3, max: 2.5, about: From a pebble to a body}
  spray: {default: 0.5, min: 0, max: 1, about: From a clean dive to a belly flop}
presets:
  Pebble: {size: 0.3, spray: 0}
  Brick: {size: 0.9, spray: 0.8}
  Belly flop: {size: 2.5, spray: 1}
nodes:
  entry:
    type: noisy_impacts
    trigger: hit
    count: 4
    burst: 0.15 s
    gain: 0.1 + 0.25 * spray
    gain_range: 6 dB
    pitch: size ^ -0.4
    stretch: size ^ 0.6
    attack: 4 ms
    ripple: 5 dB
    bands: [[150 Hz, 250 ms, 1], [1.2 kHz, 250 ms, 0.8], [8 kHz, 300 ms, 0.35]]
  closing: {type: trigger_delay, trigger: hit, time: 90 ms * size ^ 0.5}
  plop:
    type: chirped_impacts
    trigger: closing
    count: 4
    burst: 0.4 s * size
    gain: 0.2
    gain_range: 8 dB
    freq: 300 Hz / size ^ 0.7
    pitch_range: 8 st
    decay: 0.15 s * size ^ 0.5
    rise: 0.7
    attack: 3 ms
  churn:
    type: envelope
    trigger: hit
    attack: 0.12 s * size ^ 0.5
    hold: 0.15 s * size
    decay: 2 s * size ^ 0.6
  surge: {type: lfo, shape: random, rate: 11 Hz}
  bubbles:
    type: chirped_impacts
    rate: 600 * size ^ 0.5 * churn ^ 0.5 * (1 + 0.8 * surge)
    gain: 0.07 * churn ^ 0.5
    attack: 0.5 ms
    gain_range: 26 dB
    gain_skew: 0.5
    freq: 1500 Hz / size ^ 0.4
    pitch_range: 22 st
    decay: 30 ms
    decay_tilt: -0.9
    gain_tilt: -0.3
    rise_range: 3
  drops:
    type: noisy_impacts
    rate: 900 * churn ^ 0.5 * (1 + 0.8 * surge)
    gain: (0.05 + 0.3 * spray) * churn ^ 0.7
    gain_range: 22 dB
    gain_skew: 1
    pitch_range: 10 st
    ripple: 6 dB
    bands: [[1.2 kHz, 45 ms, 1], [8 kHz, 30 ms, 0.6]]
  # The sheet of water that falls back, and the foam that it leaves.
  sheet: {type: noise, color: pink, gain: (0.15 + 0.45 * spray) * churn ^ 0.8 * (1 + 0.4 * surge)}
  wash: {type: filter, in: sheet, mode: bandpass, freq: (3.2 kHz - 1.8 kHz * churn) / size ^ 0.4, q: 0.35}
  level:
    type: limiter
    in: (entry + plop + bubbles + drops + wash) * 5.5 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  hit: [0, 500]
  size: [0, 560]
  spray: [240, 660]
  entry: [720, 0]
  closing: [480, 550]
  plop: [720, 310]
  churn: [240, 730]
  surge: [240, 860]
  bubbles: [720, 760]
  drops: [720, 1100]
  sheet: [480, 650]
  wash: [720, 620]
  level: [960, 580]
  outputs.out: [1200, 650]
