thrum: 1
name: Footstep on grass
about: A soft tread on turf, and the blades brushing the shoe.
tags: [footstep, grass, field, outdoor]
category: FEETHmn
inputs:
  step: {type: trigger, about: The heel lands; the velocity sets the level}
  weight: {default: 1, min: 0.4, max: 2, about: From a child to someone large and laden}
  pace: {default: 1.8, min: 0.8, max: 4, unit: Hz, about: Steps a second; faster lands harder and flatter}
  dry: {default: 0.3, min: 0, max: 1, about: From a lawn to straw and fallen leaves}
presets:
  Child running: {weight: 0.4, pace: 3.5, dry: 0.2}
  Autumn leaves: {dry: 1}
  Stalking: {weight: 1.7, pace: 0.8, dry: 0}
nodes:
  foot: {type: patch, file: ../parts/foot.yaml, step: step, weight: weight, pace: pace}
  brush: {type: smoother, in: foot.force + 1.5 * foot.scuff, rise: 150 ms, fall: 250 ms}
  blades:
    type: noisy_impacts
    rate: 2200 * brush ^ 0.5
    gain: 0.1 * brush ^ 0.8
    gain_range: 16 dB
    pitch_range: 9 st
    attack: 1 ms
    bands: [[500 Hz, 14 ms, 1], [2 kHz, 10 ms, 0.6], [11 kHz, 8 ms, 0.55]]
  stalks:
    type: noisy_impacts
    rate: (30 + 500 * dry) * brush
    gain: (0.14 + 0.2 * dry) * brush ^ 0.8
    gain_range: 24 dB
    gain_skew: 1
    pitch_range: 12 st
    ripple: 8 dB
    bands: [[1.6 kHz, 7 ms, 1], [6 kHz, 4 ms, 0.8]]
  turf:
    type: noisy_impacts
    trigger: foot.contact
    pitch: weight ^ -0.35
    attack: 25 ms
    bands: [[70 Hz, 220 ms, 2], [250 Hz, 150 ms, 0.5], [900 Hz, 110 ms, 0.12]]
  level:
    type: limiter
    in: (blades + stalks + turf) * (1 - 0.3 * dry) * 19.5 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  step: [0, 290]
  weight: [0, 210]
  pace: [0, 350]
  dry: [480, 480]
  foot: [240, 190]
  brush: [480, 360]
  blades: [720, 200]
  stalks: [720, 460]
  turf: [720, 0]
  level: [960, 200]
  outputs.out: [1200, 220]
