thrum: 1
name: Blip
about: One voice of interface/pickup.
tags: [part, beep]
category: GAMEVideo
inputs:
  play: {type: trigger, about: Plays it}
  pitch: {default: 880 Hz, min: 300 Hz, max: 1800 Hz, about: The first note}
  leap: {default: 7, min: 2, max: 12, about: Semitones up to the second note}
  retro: {default: 0.4, min: 0, max: 1, about: From a sine to a square}
nodes:
  drift: {type: random, trigger: play, min: 0.992, max: 1.008}
  jump: {type: curve, trigger: play, points: [[0, 0], [60 ms, 0], [64 ms, 1]]}
  shape: {type: envelope, trigger: play, attack: 2 ms, hold: 90 ms, decay: 0.5 s}
  round: {type: oscillator, freq: pitch * drift * 1 st ^ (leap * jump), gain: 1 - retro}
  square:
    type: oscillator
    shape: square
    freq: pitch * drift * 1 st ^ (leap * jump)
    gain: 0.7 * retro
outputs:
  out: (round + square) * shape
layout:
  play: [0, 290]
  pitch: [240, 0]
  leap: [240, 60]
  retro: [240, 130]
  drift: [240, 300]
  jump: [240, 190]
  shape: [480, 270]
  round: [480, 150]
  square: [480, 0]
  outputs.out: [720, 140]
