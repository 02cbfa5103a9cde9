thrum: 1
name: Footstep on carpet
about: A muffled thud, and the sole brushing the pile.
tags: [footstep, carpet, soft, indoor]
category: FEETHmn
inputs:
  step: {type: trigger, about: The heel lands; the velocity sets the level}
  weight: {default: 1, min: 0.4, max: 2, about: From a child to someone large and laden}
  pace: {default: 1.8, min: 0.8, max: 4, unit: Hz, about: Steps a second; faster lands harder and flatter}
  pile: {default: 0.5, min: 0, max: 1, about: From office tiles to a deep rug}
presets:
  Child running: {weight: 0.4, pace: 3.5, pile: 0.2}
  Office: {pile: 0}
  Creeping on a rug: {weight: 1.6, pace: 0.8, pile: 1}
nodes:
  foot: {type: patch, file: ../parts/foot.yaml, step: step, weight: weight, pace: pace}
  thud:
    type: noisy_impacts
    trigger: foot.contact
    pitch: weight ^ -0.3 * (1.3 - 0.5 * pile)
    pitch_range: 2 st
    attack: 3 ms + 12 ms * pile
    bands: [[60 Hz, 220 ms, 1], [250 Hz, 130 ms, 0.25], [900 Hz, 80 ms, 0.04]]
  floor:
    type: chirped_impacts
    trigger: foot.contact
    gain: 0.1
    freq: 75 Hz * weight ^ -0.3
    pitch_range: 3 st
    decay: 130 ms
    rise: -0.3
    attack: 3 ms + 8 ms * pile
  fibres: {type: lfo, shape: random, rate: 90 Hz}
  rub: {type: noise, color: pink, gain: 0.03 * (0.3 * foot.force + foot.scuff) * (1 + 0.5 * fibres)}
  brush: {type: filter, in: rub, mode: bandpass, freq: 900 Hz - 500 Hz * pile, q: 0.3}
  level: {type: limiter, in: (thud + floor + brush) * 17 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  step: [0, 340]
  weight: [0, 410]
  pace: [0, 470]
  pile: [480, 280]
  foot: [240, 280]
  thud: [720, 150]
  floor: [720, 370]
  fibres: [240, 160]
  rub: [480, 150]
  brush: [720, 0]
  level: [960, 100]
  outputs.out: [1200, 130]
