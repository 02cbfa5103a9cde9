thrum: 1
name: Footstep on concrete
about: A hard-soled shoe on a pavement.
tags: [footstep, concrete, stone, street, shoe]
category: FEETHmn
inputs:
  step: {type: trigger, about: The heel lands; the velocity sets the level}
  weight: {default: 1, min: 0.4, max: 2, about: From a child to someone large and laden}
  pace: {default: 1.8, min: 0.8, max: 4, unit: Hz, about: Steps a second; faster lands harder and flatter}
  grit: {default: 0.4, min: 0, max: 1, about: From swept to sandy}
presets:
  Child running: {weight: 0.4, pace: 3.5, grit: 0.2}
  Sandy pavement: {grit: 1}
  Slow guard: {weight: 2, pace: 0.9, grit: 0}
nodes:
  foot: {type: patch, file: ../parts/foot.yaml, step: step, weight: weight, pace: pace}
  sole:
    type: noisy_impacts
    trigger: foot.contact
    count: 2
    burst: 40 ms
    gain_range: 3 dB
    attack: 0.5 ms
    pitch: weight ^ -0.35
    pitch_range: 3 st
    ripple: 4 dB
    bands:
      - {freq: 70 Hz, decay: 130 ms, gain: 2 dB}
      - {freq: 250 Hz, decay: 60 ms, gain: -3 dB}
      - {freq: 550 Hz, decay: 60 ms, gain: 0 dB}
      - {freq: 1.1 kHz, decay: 50 ms, gain: -8 dB}
      - {freq: 2.5 kHz, decay: 30 ms, gain: -13 dB}
      - {freq: 8 kHz, decay: 30 ms, gain: -28 dB}
  sand:
    type: noisy_impacts
    rate: 1200 * (foot.force ^ 2 + foot.scuff)
    gain: grit * 0.12 * (foot.force + 2 * foot.scuff) ^ 0.5
    gain_range: 26 dB
    gain_skew: 1
    pitch_range: 10 st
    bands: [{freq: 2 kHz, decay: 5 ms}, {freq: 8 kHz, decay: 3 ms, gain: -4 dB}]
  rub: {type: noise, color: pink, gain: 0.06 * foot.scuff}
  scuff: {type: filter, in: rub, mode: bandpass, freq: 1.1 kHz, q: 0.6}
  street: {type: reverb, in: sole + sand + scuff, decay: 0.35 s, size: 0.2, mix: 0.15}
  level: {type: limiter, in: street * 8.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  step: [0, 330]
  weight: [0, 470]
  pace: [0, 400]
  grit: [480, 270]
  foot: [240, 240]
  sole: [720, 410]
  sand: [720, 150]
  rub: [480, 140]
  scuff: [720, 0]
  street: [960, 120]
  level: [1200, 60]
  outputs.out: [1440, 90]
