thrum: 1
name: Confirm
about: A rising chime, for success, a saved game or a message.
tags: [interface, success, chime, notification, beep, menu]
category: UIAlert
inputs:
  play: {type: trigger, about: Plays it; the velocity sets the level}
  pitch: {default: 784 Hz, min: 300 Hz, max: 1600 Hz, about: The first note}
  notes: {default: 2, min: 1, max: 4, about: How many notes climb the chord}
  ring: {default: 0.6 s, min: 0.15 s, max: 2 s, about: How long each note rings}
presets:
  Blip: {pitch: 1400 Hz, notes: 1, ring: 0.15 s}
  Saved: {pitch: 520 Hz, notes: 2, ring: 0.5 s}
  Level complete: {pitch: 660 Hz, notes: 4, ring: 2 s}
nodes:
  run: {type: clock, trigger: play, count: notes, rate: 11, jitter: 0.04, spread: 0.08}
  chord: {type: curve, position: run.index, points: [[0, 1], [1, 1.5], [2, 2], [3, 2.5]]}
  bars:
    type: modal_impacts
    trigger: run
    pitch: pitch * chord / 1 kHz
    stretch: ring
    attack: 2 ms
    ripple: 1 dB
    modes: [[1000, 1, 1], [2003, 0.5, 0.2], [3990, 0.2, 0.12], [6900, 0.06, 0.05]]
  glow: {type: reverb, in: bars, decay: ring, size: 0.5, mix: 0.12}
outputs:
  out: glow * -13 dB
layout:
  play: [0, 290]
  pitch: [480, 160]
  notes: [0, 350]
  ring: [480, 100]
  run: [240, 180]
  chord: [480, 230]
  bars: [720, 70]
  glow: [960, 0]
  outputs.out: [1200, 30]
