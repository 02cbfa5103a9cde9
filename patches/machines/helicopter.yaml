thrum: 1
name: Helicopter
about: The slap of the main rotor, the buzz of the tail, and the turbine.
tags: [helicopter, aircraft, vehicle, rotor, machine, loop]
category: AEROHeli
inputs:
  rotor: {default: 17 Hz, min: 3 Hz, max: 28 Hz, about: Blades passing a second; lower it to wind down}
  slap: {default: 0.5, min: 0, max: 1, about: From a hover to a hard turn}
  distance: {default: 0.3, min: 0, max: 1, about: From on the pad to far off}
presets:
  Winding down: {rotor: 5 Hz, slap: 0, distance: 0}
  Hard turn: {rotor: 22 Hz, slap: 1, distance: 0.2}
  Far off: {slap: 0.7, distance: 1}
nodes:
  gusts: {type: lfo, shape: random, rate: 0.7 Hz}
  spin: {type: smoother, in: rotor * (1 + 0.006 * gusts), rise: 1 s}
  blades: {type: clock, rate: spin, jitter: 0.01, spread: 0.2}
  pass: {type: envelope, trigger: blades, attack: 0.25 / spin, decay: 2.2 / spin}
  thump:
    type: chirped_impacts
    trigger: blades
    gain: 0.25
    freq: 85 Hz
    decay: 70 ms
    rise: -0.5
    attack: 2 ms
  vortex:
    type: noisy_impacts
    trigger: blades
    gain: (0.2 + 2 * slap ^ 2) * (1 + 0.3 * gusts)
    attack: 4 ms
    bands: [[200 Hz, 50 ms, 1], [700 Hz, 35 ms, 0.7], [3 kHz, 25 ms, 0.12]]
  wash: {type: noise, color: pink, gain: 0.2 + 0.4 * pass}
  tail: {type: oscillator, shape: saw, freq: 5.3 * spin, gain: 0.05 * (1 + 0.4 * gusts)}
  turbine: {type: oscillator, freq: 2 kHz + 230 * spin, gain: 0.012}
  ground: {type: comb, in: wash + tail, freq: 260 Hz * 2 ^ (0.4 * gusts), decay: 12 ms}
  air: {type: filter, in: thump + vortex + ground + turbine, freq: 12 kHz * 0.04 ^ distance, q: 0.5}
  level:
    type: limiter
    in: air * (1 - 0.6 * distance) * (spin / 17) ^ 0.3 * 2.5 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  rotor: [0, 260]
  slap: [960, 430]
  distance: [1200, 0]
  gusts: [0, 320]
  spin: [240, 270]
  blades: [480, 340]
  pass: [720, 230]
  thump: [1200, 520]
  vortex: [1200, 320]
  wash: [960, 110]
  tail: [960, 220]
  turbine: [1200, 190]
  ground: [1200, 60]
  air: [1440, 190]
  level: [1680, 60]
  outputs.out: [1920, 100]
