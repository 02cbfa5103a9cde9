thrum: 1
name: Hi-hat
about: A pair of cymbals. Closing the pedal chokes what still rings.
tags: [drum, hihat, cymbal, metal, percussion]
category: MUSCPerc
credit: The cymbals' modes are adapted from a fit to a recording by Lars Muldjord (DrumGizmo's MuldjordKit, CC BY 4.0).
inputs:
  hit: {type: trigger, note: 42, about: Strikes it; the velocity sets the level}
  open: {default: 0.1, min: 0, max: 1, about: From tightly closed to open}
  size: {default: 1, min: 0.75, max: 1.4, about: Larger is darker}
presets:
  Closed: {open: 0, size: 0.8}
  Half open: {open: 0.5, size: 1.4}
  Open: {open: 1}
nodes:
  stick: {type: impulse, trigger: hit}
  clash: {type: envelope, trigger: hit, attack: 1 ms, decay: 0.2 s * 9 ^ open}
  chatter: {type: lfo, shape: random, rate: 120 Hz}
  air: {type: noise, gain: clash * (1 + 0.4 * chatter)}
  bronze:
    type: resonator_bank
    in: 0.6 * stick + 0.035 * air * 4 ^ -open
    trigger: hit
    pitch: 1 / size
    damping: 1.2 * 5 ^ -open
    layers: 2
    gain_spread: 50 %
    modes:
      - [227, 0.5, 0.012]
      - [299, 0.41, -0.012]
      - [837, 0.1, 0.015]
      - [1366, 0.13, -0.012]
      - [1958, 0.1, 0.012]
      - [3152, 0.15, -0.015]
      - [3772, 0.47, 0.009]
      - [4388, 0.12, -0.019]
      - [4701, 0.32, 0.014]
      - [4968, 0.39, -0.008]
      - [5548, 0.13, 0.028]
      - [5762, 0.21, -0.017]
      - [6097, 0.27, 0.01]
      - [6470, 0.32, -0.02]
      - [6971, 0.25, 0.011]
      - [7630, 0.58, -0.007]
      - [8227, 0.18, 0.028]
      - [8515, 0.23, -0.021]
      - [9166, 0.17, 0.04]
      - [9182, 0.27, -0.03]
      - [10507, 0.27, 0.023]
      - [11071, 0.17, -0.016]
      - [12395, 0.17, 0.012]
  clank:
    type: noisy_impacts
    trigger: hit
    pitch: 1 / size
    ripple: 3 dB
    bands: [[250 Hz, 220 ms, 0.3], [1.2 kHz, 200 ms, 0.12], [4 kHz, 200 ms, 0.1]]
  sizzle: {type: filter, in: air, mode: bandpass, freq: 8 kHz / size, q: 0.7}
  level:
    type: limiter
    in: (bronze + 0.2 * sizzle + clank) * 5.5 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  hit: [0, 290]
  open: [0, 380]
  size: [480, 210]
  stick: [480, 370]
  clash: [240, 230]
  chatter: [240, 360]
  air: [480, 280]
  bronze: [720, 350]
  clank: [720, 0]
  sizzle: [720, 200]
  level: [960, 100]
  outputs.out: [1200, 120]
