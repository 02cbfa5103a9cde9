thrum: 1
name: Footstep on wood
about: A shoe on floorboards.
tags: [footstep, wood, floor, shoe, indoor]
category: FEETHmn
credit: The boards' modes are adapted from a fit to a recording by kretopi (https://freesound.org/s/406744/, CC0).
inputs:
  step: {type: trigger, about: The heel lands; the velocity sets the level}
  weight: {default: 1, min: 0.4, max: 2, about: From a child to someone large and laden}
  pace: {default: 1.8, min: 0.8, max: 4, unit: Hz, about: Steps a second; faster lands harder and flatter}
  hollow: {default: 0.4, min: 0, max: 1, about: From solid parquet to a deck over a void}
presets:
  Child running: {weight: 0.4, pace: 3.5}
  Parquet: {hollow: 0}
  Heavy on a pier: {weight: 2, pace: 1, hollow: 1}
nodes:
  foot: {type: patch, file: ../parts/foot.yaml, step: step, weight: weight, pace: pace}
  boards:
    type: modal_impacts
    trigger: foot.contact
    gain: 0.16
    pitch: weight ^ -0.2 * (1.15 - 0.4 * hollow)
    pitch_range: 1.5 st
    stretch: 0.8 + 1.6 * hollow
    detune: 1.04
    ripple: 5 dB
    attack: 1 ms
    modes:
      - {freq: 96, decay: 0.13, gain: 0.4}
      - {freq: 137, decay: 0.1, gain: -0.4}
      - {freq: 185, decay: 0.06, gain: -0.6}
      - {freq: 224, decay: 0.08, gain: 0.9}
      - {freq: 279, decay: 0.076, gain: -1}
      - {freq: 329, decay: 0.082, gain: 0.45}
      - {freq: 364, decay: 0.054, gain: -0.5}
      - {freq: 460, decay: 0.042, gain: 0.45}
      - {freq: 559, decay: 0.056, gain: 0.27}
      - {freq: 655, decay: 0.05, gain: -0.17}
  sole:
    type: noisy_impacts
    trigger: foot.contact
    count: 2
    burst: 40 ms
    pitch_range: 3 st
    ripple: 5 dB
    bands:
      - {freq: 120 Hz, decay: 250 ms, gain: -10 dB}
      - {freq: 600 Hz, decay: 130 ms, gain: -10 dB}
      - {freq: 2 kHz, decay: 70 ms, gain: -17 dB}
      - {freq: 8 kHz, decay: 60 ms, gain: -36 dB}
  rub: {type: noise, color: pink, gain: 0.04 * foot.scuff}
  scuff: {type: filter, in: rub, mode: bandpass, freq: 1.5 kHz, q: 0.6}
  level: {type: limiter, in: (boards + sole + scuff) * 4.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  step: [0, 320]
  weight: [0, 450]
  pace: [0, 380]
  hollow: [480, 530]
  foot: [240, 230]
  boards: [720, 390]
  sole: [720, 150]
  rub: [480, 130]
  scuff: [720, 0]
  level: [960, 90]
  outputs.out: [1200, 120]
