# The force of the foot sets how many stones collide, and how hard.
thrum: 1
name: Footstep on gravel
about: A boot crunching into loose stones.
tags: [footstep, gravel, dirt, crunch, boot, outdoor]
category: FEETHmn
inputs:
  step: {type: trigger, about: The heel lands; the velocity sets the level}
  weight: {default: 1, min: 0.4, max: 2, about: From a child to someone large and laden}
  pace: {default: 1.8, min: 0.8, max: 4, unit: Hz, about: Steps a second; faster lands harder and flatter}
  coarse: {default: 0.5, min: 0, max: 1, about: From fine grit to pebbles}
presets:
  Child running: {weight: 0.4, pace: 3.5}
  Garden path: {coarse: 0}
  Trudging on pebbles: {weight: 2, pace: 0.9, coarse: 1}
nodes:
  foot: {type: patch, file: ../parts/foot.yaml, step: step, weight: weight, pace: pace}
  patch: {type: random, trigger: step, distribution: log, min: -2 st, max: 2 st}
  slips: {type: lfo, shape: steps, rate: 45 Hz}  # stones give way in small slides
  load: {type: smoother, in: (foot.force ^ 0.7 + foot.scuff) * 2 ^ slips, rise: 25 ms, fall: 40 ms}
  crunch:
    type: noisy_impacts
    rate: (1200 - 800 * coarse) * load ^ 0.4
    gain: load * (0.7 + 0.6 * coarse)
    gain_range: 15 dB
    attack: 0.5 ms
    pitch: patch * 2 ^ (0.5 - coarse) * weight ^ -0.2
    pitch_range: 6 st
    ripple: 5 dB
    bands:
      - {freq: 380 Hz, decay: 35 ms, gain: -3 dB}
      - {freq: 850 Hz, decay: 28 ms, gain: 0 dB}
      - {freq: 1.8 kHz, decay: 16 ms, gain: -6 dB}
      - {freq: 4 kHz, decay: 14 ms, gain: -17 dB}
      - {freq: 11 kHz, decay: 12 ms, gain: -10 dB}
  stones:
    type: modal_impacts
    rate: 700 * load ^ 0.4
    gain: (0.06 + 0.14 * coarse) * load
    gain_range: 22 dB
    pitch: patch * 2 ^ (0.5 - coarse)
    pitch_range: 13 st
    decay_tilt: -0.7
    detune: 1.2
    attack: 0.5 ms
    modes: [[750 Hz, 35 ms, 1], [1300 Hz, 25 ms, 0.6]]
  thud:
    type: noisy_impacts
    trigger: foot.contact
    gain: 0.4 * weight
    attack: 4 ms
    bands: [[110 Hz, 110 ms, 1], [300 Hz, 70 ms, 0.6]]
  bed: {type: filter, in: 0.7 * crunch + stones + thud, mode: highpass, freq: 280 Hz / weight ^ 0.5}
  level: {type: limiter, in: bed * 6 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  step: [0, 430]
  weight: [0, 270]
  pace: [0, 340]
  coarse: [480, 460]
  foot: [240, 190]
  patch: [480, 520]
  slips: [240, 390]
  load: [480, 330]
  crunch: [720, 200]
  stones: [720, 500]
  thud: [720, 0]
  bed: [960, 220]
  level: [1200, 130]
  outputs.out: [1440, 150]
