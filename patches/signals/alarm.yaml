# A bell's hammer strikes two gongs in turn, twenty times a second. The others are a square wave,
# keyed in a pattern: a bedside clock's four beeps, a smoke detector's three, or a rising whoop.
thrum: 1
name: Alarm
about: An alarm bell, a bedside beeper, a smoke detector or a klaxon.
tags: [alarm, bell, beep, klaxon, warning, clock, loop]
category: ALRMMisc
inputs:
  kind: {type: choice, options: [bell, beeper, smoke, klaxon], about: What sounds}
  speed: {default: 1, min: 0.5, max: 2, about: How fast it strikes or beeps}
  pitch: {default: 1, min: 0.5, max: 1.5, unit: ratio, about: Lower is larger}
  room: {default: 0.3, min: 0, max: 1, about: From a bedside to a long corridor}
presets:
  Fire bell: {kind: bell, pitch: 0.55, speed: 0.8, room: 0.8}
  Bedside clock: {kind: beeper, room: 0.1}
  Smoke detector: {kind: smoke}
  Red alert: {kind: klaxon, room: 0.9}
nodes:
  spring: {type: lfo, shape: random, rate: 3 Hz}
  hammer: {type: clock, rate: (kind == 0) * 21 * speed * (1 + 0.05 * spring), jitter: 0.15, spread: 0.5}
  left_tap: {type: impulse, trigger: hammer, gain: "mod(hammer.index, 2)"}
  right_tap: {type: impulse, trigger: hammer, gain: "1 - mod(hammer.index, 2)"}
  left_gong:
    type: resonator_bank
    in: left_tap
    pitch: pitch
    freq_spread: 0.3 %
    modes: [[1720, 1.6, 0.6], [1727, 1.4, 0.5], [4430, 1, -0.7], [4452, 0.9, 0.4], [7810, 0.7, 0.9], [9100, 0.3, 0.2], [11600, 0.5, -0.9], [15700, 0.25, 0.3]]
  right_gong:
    type: resonator_bank
    in: right_tap
    pitch: pitch
    freq_spread: 0.3 %
    modes: [[1950, 1.6, 0.6], [1961, 1.3, 0.4], [5020, 1, -0.7], [5041, 0.8, 0.5], [8760, 0.7, 0.9], [10300, 0.3, 0.2], [12900, 0.5, -0.9], [16900, 0.2, 0.3]]
  works:
    type: noisy_impacts
    trigger: hammer
    gain: 4
    pitch: pitch
    ripple: 5 dB
    bands: [[350 Hz, 70 ms, 0.6], [2 kHz, 70 ms, 1], [12 kHz, 60 ms, 0.8]]
  beats: {type: curve, position: kind, points: [[1, 8], [2, 1], [3, 0.9]]}
  note: {type: curve, position: kind, points: [[1, 2048], [2, 3150], [3, 330]]}
  beat: {type: clock, rate: (kind > 0) * beats * speed}
  key:
    type: envelope
    trigger: beat * if(kind == 1, mod(beat.index, 8) < 4, if(kind == 2, mod(beat.index, 4) < 3, 1))
    attack: 2 ms
    hold: (0.35 + 0.1 * kind) / beats / speed
    decay: 15 ms
  whoop: {type: curve, trigger: beat, speed: speed, points: [[0, 1], [0.7, 2.1, -1.5]]}
  piezo:
    type: oscillator
    shape: square
    width: if(kind == 3, 0.2, 0.46)
    freq: note * pitch * if(kind == 3, whoop, 1) * (1 + 0.001 * spring)
    gain: key
  case: {type: filter, in: piezo, mode: bandpass, freq: "if(kind == 3, 1300, note) * pitch", q: 1.2}
  walls:
    type: reverb
    in: 0.3 * (left_gong + right_gong + works) + 2.2 * case
    size: 0.25 + room
    decay: 0.3 s + 1.6 s * room
    mix: 0.1 + 0.35 * room
  level: {type: limiter, in: walls * -15 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  kind: [0, 500]
  speed: [240, 420]
  pitch: [720, 330]
  room: [1200, 530]
  spring: [480, 320]
  hammer: [720, 160]
  left_tap: [960, 210]
  right_tap: [960, 310]
  left_gong: [1200, 0]
  right_gong: [1200, 370]
  works: [1200, 160]
  beats: [240, 480]
  note: [720, 650]
  beat: [480, 440]
  key: [720, 520]
  whoop: [720, 400]
  piezo: [960, 410]
  case: [1200, 590]
  walls: [1440, 300]
  level: [1680, 280]
  outputs.out: [1920, 350]
