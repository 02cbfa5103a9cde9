# A ball meets the surface's bumps faster as it speeds up, and bridges the smallest ones. It is never
# quite round, so the sound swells at each turn. The board rings, and its reflection from the nearest
# edge sweeps as the ball moves.
thrum: 1
name: Rolling
about: A ball or a boulder rolls over a surface.
tags: [roll, ball, marble, boulder, barrel, rumble, foley, loop]
category: WOODMvmt
inputs:
  speed: {default: 0.5, min: 0, max: 1, about: From at rest to fast}
  size: {default: 1, min: 0.4, max: 3, about: From a marble to a boulder}
  roughness: {default: 0.3, min: 0, max: 1, about: From polished to cobbled}
  hardness: {default: 0.6, min: 0, max: 1, about: From rubber on wood to steel on stone}
presets:
  Marble: {size: 0.4, roughness: 0.1, hardness: 1}
  Bowling ball: {speed: 0.9, size: 1.7, roughness: 0, hardness: 0.4}
  Boulder: {speed: 0.4, size: 3, roughness: 1, hardness: 0.5}
nodes:
  pace: {type: smoother, in: speed, rise: 0.2 s}
  slope: {type: lfo, shape: random, rate: 0.8 Hz}
  turn: {type: lfo, rate: 12 * pace / size * (1 + 0.15 * slope)}
  bumps: {type: clock, mode: poisson, rate: 900 * pace * (1 + 0.25 * turn) / size ^ 0.5, spread: 1}
  pits: {type: clock, mode: poisson, rate: (2 + 25 * roughness) * pace, spread: 0.9}
  force: {type: impulse, trigger: bumps * (1 + 0.2 * turn) + pits * (1 + 9 * roughness), gain: pace ^ 0.5}
  contact: {type: filter, in: force, freq: (350 Hz + 2.4 kHz * hardness ^ 2) * (0.5 + pace) / size, q: 0.6}
  radiated: {type: filter, in: contact, mode: highpass, freq: 90 Hz / size}
  edge: {type: delay, in: radiated, time: (2 ms + 1.2 ms * slope) * size, max_time: 10 ms, mix: 0.25}
  board:
    type: resonator_bank
    in: edge
    pitch: size ^ -0.8
    stretch: 0.3
    freq_spread: 6 %
    modes: [[135, 0.16, 0.5], [212, 0.14, -0.7], [318, 0.12, 0.9], [437, 0.1, -1], [590, 0.09, 1], [774, 0.08, -1], [1010, 0.07, 1], [1290, 0.06, -1], [1670, 0.05, 1], [2130, 0.04, -1], [2750, 0.035, 1], [3600, 0.03, -1], [4700, 0.02, 1]]
  crumbs:
    type: noisy_impacts
    rate: 120 * roughness * pace
    gain: 0.35 * roughness
    gain_range: 24 dB
    gain_skew: 1
    pitch: size ^ -0.4
    ripple: 6 dB
    bands: [[900 Hz, 30 ms, 1], [7 kHz, 20 ms, 0.5]]
  level: {type: limiter, in: (0.05 * board + 1.5 * edge + crumbs) * 10 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  speed: [0, 250]
  size: [240, 170]
  roughness: [480, 250]
  hardness: [960, 140]
  pace: [240, 230]
  slope: [240, 50]
  turn: [480, 150]
  bumps: [720, 60]
  pits: [720, 240]
  force: [960, 200]
  contact: [1200, 140]
  radiated: [1440, 110]
  edge: [1680, 70]
  board: [1920, 0]
  crumbs: [1920, 180]
  level: [2160, 80]
  outputs.out: [2400, 160]
