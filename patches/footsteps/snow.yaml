# Snow packs down in a run of small collapses. In hard frost they come evenly enough to squeak.
thrum: 1
name: Footstep on snow
about: A boot packing down snow.
tags: [footstep, snow, ice, winter, crunch, boot]
category: FEETHmn
inputs:
  step: {type: trigger, about: The heel lands; the velocity sets the level}
  weight: {default: 1, min: 0.4, max: 2, about: From a child to someone large and laden}
  pace: {default: 1.8, min: 0.8, max: 4, unit: Hz, about: Steps a second; faster lands harder and flatter}
  frost: {default: 0.5, min: 0, max: 1, about: From soft and damp to cold and squeaky}
presets:
  Child running: {weight: 0.4, pace: 3.5}
  Hard frost: {frost: 1}
  Deep and damp: {weight: 2, pace: 0.8, frost: 0}
nodes:
  foot: {type: patch, file: ../parts/foot.yaml, step: step, weight: weight, pace: pace}
  load: {type: smoother, in: foot.force + 1.5 * foot.scuff, rise: 120 ms, fall: 150 ms}
  drift: {type: lfo, shape: random, rate: 18 Hz}
  crust: {type: lfo, shape: steps, rate: 40 Hz}
  collapses:
    type: clock
    rate: (130 + 420 * frost ^ 2) * (1 + 0.5 * drift)
    jitter: "min(1, 1.8 - 1.5 * frost)"
    spread: 1
  packing:
    type: noisy_impacts
    trigger: collapses * load * (1 + 0.7 * crust)
    pitch: (0.7 + 0.7 * frost) * (1 + 0.25 * drift) * weight ^ -0.25
    pitch_range: 4 st
    ripple: 8 dB
    bands:
      - [250 Hz, 30 ms, 0.5]
      - [800 Hz, 25 ms, 0.8]
      - [1.7 kHz, 20 ms, 0.7]
      - [4.5 kHz, 12 ms, 0.2]
  crystals:
    type: noisy_impacts
    rate: 1500 * load
    gain: (0.1 + 0.15 * frost) * load ^ 0.5
    gain_range: 24 dB
    gain_skew: 1
    pitch_range: 9 st
    bands: [[2 kHz, 5 ms, 1], [8 kHz, 3 ms, 0.5]]
  thud:
    type: noisy_impacts
    trigger: foot.contact
    gain: 2 * weight
    attack: 20 ms
    bands: [[80 Hz, 200 ms, 1], [250 Hz, 120 ms, 0.3]]
  level: {type: limiter, in: (packing + crystals + thud) * 6 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  step: [0, 440]
  weight: [0, 300]
  pace: [0, 510]
  frost: [240, 290]
  foot: [240, 350]
  load: [480, 390]
  drift: [240, 160]
  crust: [480, 60]
  collapses: [480, 180]
  packing: [720, 0]
  crystals: [720, 420]
  thud: [720, 220]
  level: [960, 160]
  outputs.out: [1200, 190]
