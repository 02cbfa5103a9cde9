thrum: 1
name: Heartbeat
about: A heart heard from inside, for low health or suspense.
tags: [heart, pulse, body, horror, loop]
category: HMNHart
inputs:
  bpm: {default: 75, min: 40, max: 180, about: Beats a minute}
  pounding: {default: 0.4, min: 0, max: 1, about: From faint and muffled to hammering}
presets:
  Asleep: {bpm: 48, pounding: 0}
  Afraid: {bpm: 115, pounding: 0.7}
  Sprinting: {bpm: 175, pounding: 1}
nodes:
  breath: {type: lfo, rate: 0.23 Hz}
  lub: {type: clock, rate: bpm / 60 * (1 + 0.04 * breath), jitter: 0.02, spread: 0.15}
  dub: {type: trigger_delay, trigger: lub * 0.7, time: 0.33 s * (60 / bpm) ^ 0.6}
  first:
    type: chirped_impacts
    trigger: lub
    freq: 52 Hz + 14 Hz * pounding
    pitch_range: 1 st
    decay: 0.22 s
    rise: -0.5
    attack: 18 ms
  second:
    type: chirped_impacts
    trigger: dub
    freq: 70 Hz + 18 Hz * pounding
    pitch_range: 1 st
    decay: 0.15 s
    rise: -0.5
    attack: 10 ms
  valves:
    type: noisy_impacts
    trigger: lub + dub
    gain: 3 + 3 * pounding
    attack: 12 ms
    bands: [[60 Hz, 200 ms, 1], [180 Hz, 130 ms, 0.5]]
  press: {type: waveshaper, in: first + second + valves, drive: 1 + 2 * pounding}
  chest: {type: filter, in: press, freq: 130 Hz + 220 Hz * pounding}
  level: {type: limiter, in: chest * -1.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  bpm: [0, 410]
  pounding: [480, 320]
  breath: [0, 300]
  lub: [240, 260]
  dub: [480, 380]
  first: [720, 0]
  second: [720, 440]
  valves: [720, 240]
  press: [960, 240]
  chest: [1200, 240]
  level: [1440, 150]
  outputs.out: [1680, 180]
