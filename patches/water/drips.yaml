# A drop ticks as it lands. The crater that it makes may pinch off a bubble, which rings at a pitch set
# by its size and rises as it nears the surface. A smaller drop is thrown up and often lands too.
thrum: 1
name: Drips
about: Water drips into a pool.
tags: [drip, drop, water, tap, leak, cave, loop]
category: WATRDrip
inputs:
  rate: {default: 1.5, min: 0.3, max: 12, unit: Hz, about: Drips a second}
  size: {default: 1, min: 0.5, max: 2, about: From a tap over a cup to a roof over a well}
  scatter: {default: 0.25, min: 0, max: 1, about: From one steady tap to many leaks}
  cave: {default: 0.25, min: 0, max: 1, about: From a sink to a cavern}
presets:
  Leaking tap: {rate: 1, size: 0.7, scatter: 0, cave: 0}
  Cavern: {rate: 2.5, size: 1.4, scatter: 1, cave: 1}
  Thaw: {rate: 11, size: 0.6, scatter: 0.8, cave: 0.1}
nodes:
  fall: {type: clock, rate: rate, jitter: 0.04 + 0.96 * scatter, spread: 0.3 + 0.5 * scatter}
  depth: {type: random, trigger: fall, min: 0.6, max: 1.4}
  luck: {type: random, trigger: fall, min: -0.7, max: 0.7}
  tick:
    type: noisy_impacts
    trigger: fall
    gain: 0.7
    pitch: size ^ -0.5
    ripple: 7 dB
    bands: [[700 Hz, 40 ms, 0.6], [3 kHz, 25 ms, 1], [12 kHz, 20 ms, 0.4]]
  pinch: {type: trigger_delay, trigger: fall, time: 22 ms * size * depth}
  rebound: {type: trigger_delay, trigger: "fall * max(luck, 0)", time: 170 ms * size ^ 0.5 * depth}
  bubble:
    type: chirped_impacts
    trigger: pinch + rebound
    freq: 1150 Hz / size
    pitch_range: 1.25 + scatter
    decay: 0.11 s * size
    decay_tilt: -1
    rise: 1
    rise_range: 1.8
    attack: 1.5 ms
  spray: {type: chirped_impacts, trigger: fall, count: 5, burst: 0.9 s, gain: 0.12, gain_range: 18 dB, freq: 3 kHz, pitch_range: 9 st, decay: 30 ms}
  walls:
    type: reverb
    in: tick + bubble + spray
    size: 0.25 + 1.8 * cave
    decay: 0.2 s + 3.5 s * cave ^ 2
    mix: 0.02 + 0.45 * cave
  level: {type: limiter, in: walls * -0.5 dB, ceiling: -1 dB, lookahead: 0.5 ms, release: 10 ms}
outputs:
  out: level
layout:
  rate: [0, 420]
  size: [480, 330]
  scatter: [0, 490]
  cave: [960, 0]
  fall: [240, 330]
  depth: [480, 390]
  luck: [480, 510]
  tick: [960, 60]
  pinch: [720, 360]
  rebound: [720, 460]
  bubble: [960, 550]
  spray: [960, 280]
  walls: [1200, 170]
  level: [1440, 170]
  outputs.out: [1680, 270]
