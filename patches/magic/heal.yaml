# Small bars, whose partials lie at 1, 2.76 and 5.4 times their note, climb a pentatonic scale over a
# breathy chord. Each note is rounded from a rising line, so no two casts play the same run.
thrum: 1
name: Heal
about: A kindly spell of rising chimes.
tags: [magic, spell, heal, sparkle, shimmer, chime, power-up, fantasy]
category: MAGShim
inputs:
  cast: {type: trigger, about: Casts it; the velocity sets the level}
  length: {default: 1 s, min: 0.25 s, max: 3 s, about: How long the chimes climb}
  pitch: {default: 1, min: 0.4, max: 1.6, unit: ratio, about: Moves the key}
  sparkle: {default: 0.5, min: 0, max: 1, about: From a few notes to a glittering cloud}
  glow: {default: 0.5, min: 0, max: 1, about: The level of the chord beneath}
presets:
  Potion: {length: 0.3 s, pitch: 1.3, sparkle: 0.2, glow: 0}
  Fairy dust: {length: 1.6 s, pitch: 1.6, sparkle: 1, glow: 0.1}
  Blessing: {length: 2.6 s, pitch: 0.5, sparkle: 0.3, glow: 1}
nodes:
  notes: {type: clock, trigger: cast, rate: 9 + 22 * sparkle, count: (9 + 22 * sparkle) * length, jitter: 0.5, spread: 0.6}
  climb: {type: curve, trigger: cast, speed: 1 / length, points: [[0, 1.5], [1, 11]]}
  stray: {type: random, trigger: notes, min: -1.5, max: 1.5}
  semitones:
    type: curve
    position: round(climb + stray)
    points: [[0, 0], [2, 4], [3, 7], [4, 9], [5, 12], [7, 16], [8, 19], [9, 21], [10, 24], [12, 28], [13, 31]]
  bars:
    type: modal_impacts
    trigger: notes
    gain: 0.1
    pitch: pitch * 2 ^ (semitones / 12)
    detune: 1.003
    ripple: 3 dB
    attack: 1 ms
    modes: [[880, 1.3, 1], [2429, 0.6, 0.3], [4752, 0.3, 0.12]]
  swell: {type: envelope, trigger: cast, attack: 0.6 * length, hold: 0.3 * length, decay: 1.6 s}
  dust:
    type: chirped_impacts
    rate: 220 * sparkle * swell ^ 0.5
    gain: 0.035 * swell ^ 0.5
    gain_range: 18 dB
    freq: 8 kHz * pitch ^ 0.5
    pitch_range: 7 st
    decay: 0.15 s
    rise: 0.02
  breath: {type: noise, color: pink, gain: 0.05 * glow * swell}
  root: {type: comb, in: breath, freq: 440 Hz * pitch, decay: 1 s, damping: 0.7}
  fifth: {type: comb, in: breath, freq: 660 Hz * pitch, decay: 1 s, damping: 0.7}
  chord: {type: filter, in: root + fifth, mode: bandpass, freq: 900 Hz * pitch, q: 1}
  space: {type: reverb, in: bars + dust + chord, size: 1.6, decay: 2.2 s, damping: 0.1, mix: 0.45}
  level: {type: limiter, in: space * 8 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  cast: [0, 200]
  length: [0, 270]
  pitch: [480, 360]
  sparkle: [0, 330]
  glow: [240, 450]
  notes: [240, 110]
  climb: [480, 240]
  stray: [480, 130]
  semitones: [720, 200]
  bars: [960, 0]
  swell: [240, 310]
  dust: [960, 250]
  breath: [480, 430]
  root: [720, 320]
  fifth: [720, 460]
  chord: [960, 520]
  space: [1200, 260]
  level: [1440, 250]
  outputs.out: [1680, 320]
