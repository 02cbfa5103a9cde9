# A cymbal has hundreds of modes. Each hit scatters 180 decaying sines under a wash of noise.
thrum: 1
name: Crash cymbal
about: A cymbal that blooms and shimmers away.
tags: [drum, cymbal, metal, hit, percussion]
category: MUSCPerc
inputs:
  hit: {type: trigger, note: 49, about: Strikes it; the velocity sets the level}
  size: {default: 1, min: 0.6, max: 1.8, about: From a splash to a large and dark crash}
  ring: {default: 4 s, min: 1 s, max: 7 s, about: How long it rings}
  wash: {default: 0.5, min: 0, max: 1, about: From clear and bell-like to trashy}
presets:
  Splash: {size: 0.6, ring: 1.2 s}
  China: {size: 1.1, ring: 2.5 s, wash: 1}
  Dark ride: {size: 1.8, ring: 7 s, wash: 0.1}
nodes:
  partials:
    type: modal_impacts
    trigger: hit
    count: 20
    burst: 60 ms
    gain: 0.03 - 0.02 * wash
    gain_range: 8 dB
    pitch: 1 / size
    stretch: ring
    detune: 1.35
    ripple: 6 dB
    attack: 1 ms
    modes:
      - [450, 1.1, 0.25]
      - [800, 1, 0.25]
      - [1400, 1, 0.35]
      - [2400, 1, 0.6]
      - [3400, 0.9, 1]
      - [4500, 0.8, 1]
      - [6000, 0.7, 1]
      - [8000, 0.55, 0.8]
      - [11000, 0.4, 0.6]
  bloom:
    type: noisy_impacts
    trigger: hit
    gain: 0.08 + 0.2 * wash
    pitch: 1 / size
    stretch: ring
    attack: 25 ms
    ripple: 2 dB
    bands:
      - [400 Hz, 0.6, 0.5]
      - [1.5 kHz, 0.6, 0.5]
      - [4 kHz, 0.75, 1]
      - [9 kHz, 0.55, 0.7]
      - [16 kHz, 0.35, 0.35]
  stick:
    type: noisy_impacts
    trigger: hit
    gain: 0.25
    bands: [[500 Hz, 150 ms, 1], [7 kHz, 60 ms, 0.7]]
  level: {type: limiter, in: (partials + bloom + stick) * 2.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  hit: [0, 300]
  size: [0, 470]
  ring: [0, 530]
  wash: [0, 400]
  partials: [240, 440]
  bloom: [240, 180]
  stick: [240, 0]
  level: [480, 130]
  outputs.out: [720, 150]
