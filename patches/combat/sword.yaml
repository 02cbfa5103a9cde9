thrum: 1
name: Sword clash
about: Two blades meet, slide and ring.
tags: [sword, weapon, metal, hit, blade, melee, fight]
category: WEAPSwrd
inputs:
  hit: {type: trigger, about: Crosses the blades; the velocity sets the level}
  size: {default: 1, min: 0.6, max: 1.6, about: From daggers to broadswords}
  ring: {default: 1.2 s, min: 0.3 s, max: 3 s, about: How long the steel rings}
  slide: {default: 0.3, min: 0, max: 1, about: How far one edge runs along the other}
nodes:
  edge: {type: impulse, trigger: hit}
  run: {type: envelope, trigger: hit, attack: 30 ms, hold: 0.3 s * slide, decay: 0.25 s}
  burrs: {type: noise, color: velvet, density: 2500 Hz, gain: run * slide ^ 0.5}
  steel:
    type: resonator_bank
    in: edge + 0.035 * burrs
    trigger: hit
    pitch: 1 / size
    stretch: ring
    layers: 4
    freq_spread: 4 %
    decay_spread: 30 %
    gain_spread: 70 %
    modes:
      - [610, 0.3, 0.3]
      - [1010, 0.4, -0.4]
      - [1490, 0.6, 0.5]
      - [1720, 0.5, -0.5]
      - [2130, 0.8, 0.7]
      - [2460, 0.9, -0.8]
      - [2840, 1, 0.9]
      - [3310, 0.8, -1]
      - [3660, 1, 1]
      - [4240, 0.7, -0.9]
      - [4620, 0.9, 1]
      - [5310, 0.7, -0.9]
      - [5690, 0.6, 0.8]
      - [6480, 0.7, -0.8]
      - [7150, 0.5, 0.7]
      - [7930, 0.5, -0.7]
      - [8870, 0.4, 0.6]
      - [9760, 0.4, -0.5]
      - [11200, 0.3, 0.4]
      - [12900, 0.25, -0.3]
  clank:
    type: noisy_impacts
    trigger: hit
    count: 2
    burst: 30 ms
    gain: 7
    pitch: 1 / size
    ripple: 6 dB
    bands: [[400 Hz, 70 ms, 0.7], [3 kHz, 130 ms, 1], [11 kHz, 90 ms, 0.5]]
  hiss: {type: filter, in: burrs, mode: bandpass, freq: 6 kHz / size, q: 1.2}
  level: {type: limiter, in: (steel + clank + 3 * hiss) * -26 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  hit: [0, 340]
  size: [480, 300]
  ring: [480, 510]
  slide: [0, 260]
  edge: [480, 370]
  run: [240, 210]
  burrs: [480, 180]
  steel: [720, 410]
  clank: [720, 150]
  hiss: [720, 0]
  level: [960, 90]
  outputs.out: [1200, 110]
