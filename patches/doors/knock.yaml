thrum: 1
name: Knock
about: One knock on a wooden door.
tags: [door, knock, wood, hit]
category: DOORKnck
credit: The door's modes were fitted to a recording by colo777 (https://freesound.org/s/251426/, CC0).
inputs:
  hit: {type: trigger, about: Knocks once; the velocity sets the level}
  size: {default: 1, min: 0.6, max: 1.6, about: From a cupboard to a church door}
  hardness: {default: 0.6, min: 0, max: 1, about: From the side of a fist to bare knuckles}
  rattle: {default: 0.2, min: 0, max: 1, about: How loosely the door sits on its latch}
presets:
  Knuckles: {size: 0.7, hardness: 1, rattle: 0}
  Fist: {size: 1.5, hardness: 0, rattle: 0.3}
  Loose shed door: {hardness: 0.7, rattle: 1}
nodes:
  tap: {type: impulse, trigger: hit}
  door:
    type: resonator_bank
    in: tap
    trigger: hit
    pitch: 1 / size
    stretch: size
    freq_spread: 1.5 %
    decay_spread: 20 %
    gain_spread: 40 %
    modes:
      - {freq: 52.87, decay: 0.4988, gain: 0.02, phase: -2.037}
      - {freq: 95.56, decay: 0.2672, gain: 0.045, phase: -3.138}
      - {freq: 185.5, decay: 0.07094, gain: 0.07655, phase: 1.133}
      - {freq: 232.8, decay: 0.1688, gain: 0.09891, phase: 2.445}
      - {freq: 291.3, decay: 0.04146, gain: 0.07202, phase: 0.605}
      - {freq: 344.9, decay: 0.2181, gain: 0.022, phase: 1.427}
      - {freq: 426.1, decay: 0.08075, gain: 0.04802, phase: 0.908}
      - {freq: 516.8, decay: 0.07889, gain: 0.1205, phase: 1.775}
      - {freq: 671, decay: 0.07771, gain: 0.1048, phase: 2.177}
      - {freq: 733.8, decay: 0.1362, gain: 0.02174, phase: -2.794}
      - {freq: 830, decay: 0.006818, gain: 0.3622, phase: -1.462}
      - {freq: 939.2, decay: 0.09833, gain: 0.03162, phase: -0.654}
      - {freq: 990, decay: 0.04869, gain: 0.1026, phase: -0.146}
      - {freq: 1204, decay: 0.03633, gain: 0.06015, phase: -0.665}
      - {freq: 1609, decay: 0.01185, gain: 0.08051, phase: 1.333}
      - {freq: 1761, decay: 0.01859, gain: 0.07458, phase: -2.309}
  grain:
    type: noisy_impacts
    trigger: hit
    pitch: 1 / size
    stretch: size
    ripple: 3 dB
    bands:
      - [90 Hz, 450 ms, 0.45]
      - [400 Hz, 280 ms, 0.25]
      - [1.6 kHz, 150 ms, 0.1]
      - [4 kHz, 90 ms, 0.02]
  spot: {type: random, trigger: hit, distribution: log, min: 0.8, max: 1.25}
  hand: {type: filter, in: door + grain, freq: 350 Hz * 20 ^ hardness * spot, q: 0.6}
  bounce: {type: trigger_delay, trigger: hit, time: 14 ms * spot}
  latch:
    type: noisy_impacts
    trigger: bounce
    count: 4
    burst: 70 ms
    gain: 0.25 * rattle ^ 1.5
    gain_range: 14 dB
    ripple: 8 dB
    bands: [[700 Hz, 50 ms, 1], [2.5 kHz, 40 ms, 0.7], [6 kHz, 30 ms, 0.2]]
  level:
    type: limiter
    in: (hand * (1.5 - 0.6 * hardness) + latch) * 2 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  hit: [0, 370]
  size: [240, 260]
  hardness: [480, 0]
  rattle: [480, 620]
  tap: [240, 320]
  door: [480, 290]
  grain: [480, 60]
  spot: [240, 410]
  hand: [720, 160]
  bounce: [480, 510]
  latch: [720, 350]
  level: [960, 100]
  outputs.out: [1200, 130]
