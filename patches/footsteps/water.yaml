thrum: 1
name: Footstep in water
about: A slap, a slosh of bubbles, and drops falling back.
tags: [footstep, water, puddle, wet, mud]
category: FEETHmn
inputs:
  step: {type: trigger, about: The heel lands; the velocity sets the level}
  weight: {default: 1, min: 0.4, max: 2, about: From a child to someone large and laden}
  pace: {default: 1.8, min: 0.8, max: 4, unit: Hz, about: Steps a second; faster lands harder and flatter}
  depth: {default: 0.4, min: 0, max: 1, about: From a wet pavement to ankle deep}
presets:
  Child running: {weight: 0.4, pace: 3.5, depth: 0.5}
  Wet pavement: {depth: 0}
  Wading: {weight: 1.8, pace: 0.8, depth: 1}
nodes:
  foot: {type: patch, file: ../parts/foot.yaml, step: step, weight: weight, pace: pace}
  slosh: {type: smoother, in: foot.force + 2 * foot.scuff, rise: 60 ms, fall: 0.2 s + 0.7 s * depth}
  slap:
    type: noisy_impacts
    trigger: foot.contact
    count: 4
    burst: 80 ms
    gain: 0.5 - 0.25 * depth
    gain_range: 8 dB
    pitch: weight ^ -0.3
    ripple: 6 dB
    bands: [[90 Hz, 160 ms, 2], [700 Hz, 50 ms, 0.35], [5 kHz, 60 ms, 0.5], [12 kHz, 50 ms, 0.25]]
  spray:
    type: noisy_impacts
    rate: 700 * slosh
    gain: 0.3 * slosh ^ 0.8
    gain_range: 24 dB
    gain_skew: 1
    pitch_range: 9 st
    ripple: 8 dB
    bands: [[2.5 kHz, 14 ms, 1], [9 kHz, 10 ms, 0.7]]
  bubbles:
    type: chirped_impacts
    rate: (200 + 300 * depth) * slosh ^ 0.6
    gain: (0.025 + 0.08 * depth) * slosh ^ 0.5
    gain_skew: 0.7
    attack: 0.5 ms
    gain_range: 24 dB
    freq: 3800 Hz * 0.3 ^ depth
    pitch_range: 19 st
    decay: 16 ms + 30 ms * depth
    decay_tilt: -0.9
    rise: 0.35
    rise_range: 3
  level: {type: limiter, in: (slap + spray + bubbles) * 8.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  step: [0, 330]
  weight: [0, 270]
  pace: [0, 390]
  depth: [240, 600]
  foot: [240, 230]
  slosh: [480, 440]
  slap: [720, 0]
  spray: [720, 280]
  bubbles: [720, 560]
  level: [960, 200]
  outputs.out: [1200, 220]
