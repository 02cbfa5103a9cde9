thrum: 1
name: Footstep on metal
about: A boot on a steel walkway.
tags: [footstep, metal, boot, industrial]
category: FEETHmn
credit: The plate's low modes are adapted from a fit to a recording by GiocoSound (https://freesound.org/s/421137/, CC0).
inputs:
  step: {type: trigger, about: The heel lands; the velocity sets the level}
  weight: {default: 1, min: 0.4, max: 2, about: From a child to someone large and laden}
  pace: {default: 1.8, min: 0.8, max: 4, unit: Hz, about: Steps a second; faster lands harder and flatter}
  loose: {default: 0.4, min: 0, max: 1, about: From a welded deck to a plate that rings and rattles}
presets:
  Child running: {weight: 0.4, pace: 3.5, loose: 0.3}
  Ship's deck: {loose: 0}
  Heavy on a gantry: {weight: 2, pace: 1, loose: 1}
nodes:
  foot: {type: patch, file: ../parts/foot.yaml, step: step, weight: weight, pace: pace}
  plate:
    type: modal_impacts
    trigger: foot.contact
    gain: 0.1
    pitch: weight ^ -0.1
    pitch_range: 1 st
    stretch: 0.7 + 1.5 * loose
    detune: 1.03
    ripple: 6 dB
    modes:
      - {freq: 66, decay: 0.4, gain: -0.6}
      - {freq: 86, decay: 0.33, gain: 0.9}
      - {freq: 133, decay: 0.36, gain: -0.6}
      - {freq: 198, decay: 0.41, gain: 0.45}
      - {freq: 268, decay: 0.31, gain: -0.35}
      - {freq: 392, decay: 0.25, gain: 0.45}
      - {freq: 454, decay: 0.25, gain: -0.25}
      - {freq: 642, decay: 0.25, gain: 0.3}
      - {freq: 866, decay: 0.3, gain: -0.2}
      - {freq: 1130, decay: 0.2, gain: 0.12}
      - {freq: 1587, decay: 0.22, gain: -0.12}
      - {freq: 1994, decay: 0.25, gain: 0.1}
      - {freq: 2514, decay: 0.2, gain: -0.08}
      - {freq: 3370, decay: 0.1, gain: 0.05}
      - {freq: 4480, decay: 0.1, gain: -0.03}
  sole:
    type: noisy_impacts
    trigger: foot.contact
    pitch_range: 2 st
    ripple: 5 dB
    bands:
      - {freq: 100 Hz, decay: 400 ms, gain: 0 dB}
      - {freq: 600 Hz, decay: 220 ms, gain: -5 dB}
      - {freq: 3.5 kHz, decay: 150 ms, gain: -18 dB}
      - {freq: 10 kHz, decay: 120 ms, gain: -34 dB}
  rattle:
    type: modal_impacts
    rate: 120 * loose * foot.force
    gain: 0.05 * foot.force ^ 0.8
    gain_range: 14 dB
    ripple: 6 dB
    detune: 1.2
    modes: [[530, 0.1, 1], [910, 0.1, -0.8], [1660, 0.07, 0.6], [2710, 0.05, -0.4]]
  level: {type: limiter, in: (plate + sole + rattle) * 4.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  step: [0, 360]
  weight: [0, 490]
  pace: [0, 420]
  loose: [240, 460]
  foot: [240, 260]
  plate: [480, 460]
  sole: [480, 0]
  rattle: [480, 200]
  level: [720, 150]
  outputs.out: [960, 180]
