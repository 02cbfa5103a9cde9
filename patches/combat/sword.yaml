# Each blade is a bar, which bends in its thin and its wide plane and twists: three series of modes.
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
presets:
  Dagger parry: {size: 0.6, ring: 0.4 s, slide: 0}
  Rapier: {size: 0.85, ring: 2.5 s, slide: 1}
  Broadsword: {size: 1.6, ring: 1.5 s, slide: 0.2}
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
    layers: 3
    freq_spread: 2 %
    decay_spread: 30 %
    gain_spread: 70 %
    modes: [
      [360, 0.1, -0.03], [420, 0.1, -0.03], [540, 0.1, 0.07], [640, 0.1, -0.09],
      [730, 0.13, 0.2], [770, 0.11, 0.19], [830, 0.11, -0.19], [910, 0.17, -0.12],
      [1000, 0.15, -0.21], [1170, 0.3, 0.2], [1280, 0.46, 0.35], [1370, 0.26, 0.4],
      [1540, 0.58, 0.27], [1600, 0.49, 0.51], [1630, 0.33, -0.23], [1780, 0.41, 0.24],
      [1870, 0.52, 0.27], [2040, 0.7, -0.31], [2060, 0.75, 0.36], [2310, 0.44, 0.49],
      [2340, 0.58, -0.48], [2450, 0.57, 0.56], [2620, 0.6, 0.59], [2810, 0.65, 0.32],
      [2890, 0.53, 0.34], [3270, 0.48, -0.43], [3350, 0.93, -0.61], [3510, 0.58, 0.54],
      [3540, 0.96, -0.79], [3790, 0.96, 0.51], [3840, 0.77, -0.36], [4120, 0.77, 0.63],
      [4130, 0.93, -0.5], [4320, 0.95, 0.53], [4530, 0.87, -0.48], [4850, 0.55, 0.41],
      [4860, 0.46, -0.72], [5180, 0.51, -0.44], [5190, 0.63, -0.52], [5450, 0.9, 0.29],
      [5510, 0.88, -0.43], [5810, 0.82, 0.52], [5960, 0.87, -0.61], [6130, 0.52, -0.61],
      [6330, 0.79, -0.48], [6450, 0.79, -0.26], [6780, 0.4, -0.64], [7110, 0.52, -0.36],
      [7210, 0.48, -0.44], [7530, 0.48, -0.35], [7710, 0.71, -0.3], [7810, 0.4, 0.34],
      [7980, 0.59, 0.42], [8280, 0.31, 0.31], [8580, 0.38, -0.33], [8810, 0.46, 0.5],
      [8890, 0.48, -0.32], [9390, 0.27, -0.34], [9790, 0.26, -0.35], [9880, 0.36, 0.5],
      [9930, 0.35, -0.49], [10110, 0.4, -0.31], [10130, 0.38, -0.37], [10390, 0.42, 0.42],
      [10500, 0.41, -0.35], [10810, 0.38, 0.45], [11420, 0.28, 0.37], [11600, 0.4, 0.38],
      [11940, 0.29, -0.18], [12050, 0.36, -0.35], [12420, 0.3, 0.23], [12760, 0.29, 0.28],
      [12970, 0.18, -0.27], [13530, 0.24, -0.18], [14030, 0.27, -0.31], [14070, 0.32, -0.23],
      [14730, 0.24, 0.14]]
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
  hit: [0, 210]
  size: [480, 350]
  ring: [480, 90]
  slide: [0, 270]
  edge: [480, 150]
  run: [240, 240]
  burrs: [480, 230]
  steel: [720, 0]
  clank: [720, 230]
  hiss: [720, 480]
  level: [960, 250]
  outputs.out: [1200, 340]
