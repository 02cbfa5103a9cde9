thrum: 1
name: Error
about: A low, falling buzz, for a refused action.
tags: [interface, error, buzz, alarm, beep, menu]
category: UIAlert
inputs:
  play: {type: trigger, about: Plays it; the velocity sets the level}
  pitch: {default: 196 Hz, min: 100 Hz, max: 500 Hz, about: The first note}
  pulses: {default: 2, min: 1, max: 4, about: How many times it sounds}
  harshness: {default: 0.4, min: 0, max: 1, about: From a polite bump to a buzzer}
presets:
  Polite: {pitch: 300 Hz, pulses: 1, harshness: 0}
  Wrong answer: {pitch: 110 Hz, pulses: 2, harshness: 1}
  Locked out: {pitch: 440 Hz, pulses: 4, harshness: 0.7}
nodes:
  run: {type: clock, trigger: play, count: pulses, rate: 7, spread: 0.08}
  shape: {type: envelope, trigger: run, attack: 4 ms, hold: 65 ms, decay: 0.13 s}
  drift: {type: random, trigger: play, min: 0.995, max: 1.005}
  note: {type: smoother, in: pitch * drift * -2 st ^ run.index, rise: 5 ms}
  low: {type: oscillator, shape: square, freq: note}
  clash: {type: oscillator, shape: saw, freq: note * 1 st, gain: 0.3 + 0.5 * harshness}
  tone: {type: filter, in: (low + clash) * shape, freq: pitch * 2.5 * 10 ^ harshness}
outputs:
  out: tone * -15.5 dB
layout:
  play: [0, 320]
  pitch: [240, 80]
  pulses: [0, 260]
  harshness: [480, 260]
  run: [240, 140]
  shape: [720, 130]
  drift: [240, 330]
  note: [480, 160]
  low: [720, 0]
  clash: [720, 270]
  tone: [960, 100]
  outputs.out: [1200, 100]
