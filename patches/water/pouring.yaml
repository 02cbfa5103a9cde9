# The stream drags air under, as bubbles of every size. The air above the water rings like a pipe that
# is closed at one end, at a quarter of a wavelength, and so rises in pitch as the vessel fills.
thrum: 1
name: Pouring
about: Water is poured into a vessel.
tags: [pour, water, fill, glass, bottle, liquid, glug, loop]
category: WATRPour
inputs:
  flow: {default: 0.5, min: 0, max: 1, about: From a trickle to a gush}
  fill: {default: 0.4, min: 0, max: 1, about: How full the vessel is; raise it while pouring}
  size: {default: 1, min: 0.6, max: 2.5, about: From a small glass to a bucket}
  glug: {default: 0.3, min: 0, max: 1, about: From a jug's lip to a bottle's neck}
presets:
  Wine: {flow: 0.4, fill: 0.2, size: 0.8, glug: 1}
  Nearly full: {flow: 0.1, fill: 0.95, size: 0.7, glug: 0}
  Bucket: {flow: 1, fill: 0.3, size: 2.5, glug: 0}
nodes:
  gulps: {type: clock, rate: (5 + 4 * flow) / size ^ 0.3, jitter: 0.3, spread: 0.6}
  surge: {type: envelope, trigger: gulps, attack: 15 ms, decay: 0.4 s}
  wobble: {type: lfo, shape: random, rate: 13 Hz}
  bubbles:
    type: chirped_impacts
    rate: (50 + 450 * flow) * (1 + 0.9 * wobble) * (1 - 0.6 * glug + 2 * glug * surge)
    gain: 0.35
    gain_range: 32 dB
    gain_skew: 1.2
    freq: 1900 Hz / size ^ 0.3
    pitch_range: 25 st
    decay: 32 ms
    decay_tilt: -0.8
    gain_tilt: -0.3
    rise: 0.25
    rise_range: 3
    attack: 0.4 ms
  splashes:
    type: noisy_impacts
    rate: (30 + 250 * flow) * (1 + 0.9 * wobble)
    gain: 0.12 + 0.25 * flow
    gain_range: 26 dB
    gain_skew: 1.2
    ripple: 8 dB
    bands: [[500 Hz, 50 ms, 1], [3 kHz, 30 ms, 0.8], [11 kHz, 20 ms, 0.35]]
  column: {type: smoother, in: 480 Hz / size / (1 - 0.8 * fill) * (1 + 0.03 * wobble), rise: 0.2 s}
  vessel: {type: comb, in: bubbles + splashes, freq: column, decay: 28 ms, damping: 0.6, polarity: negative}
  neck:
    type: chirped_impacts
    trigger: gulps
    gain: 0.45 * glug
    freq: 240 Hz / size ^ 0.5
    pitch_range: 3 st
    decay: 0.13 s
    rise: 0.7
    attack: 5 ms
  room: {type: reverb, in: vessel + neck, size: 0.25, decay: 0.3 s, mix: 0.15}
  level: {type: limiter, in: room * 0.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  flow: [0, 310]
  fill: [480, 540]
  size: [0, 370]
  glug: [480, 240]
  gulps: [240, 280]
  surge: [480, 300]
  wobble: [480, 420]
  bubbles: [720, 0]
  splashes: [720, 370]
  column: [720, 620]
  vessel: [960, 450]
  neck: [960, 200]
  room: [1200, 360]
  level: [1440, 370]
  outputs.out: [1680, 460]
