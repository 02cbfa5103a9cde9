thrum: 1
name: Pop
about: A bubble, for a tooltip, a toggle or a message sent.
tags: [interface, pop, bubble, notification, cartoon]
category: UIMisc
inputs:
  play: {type: trigger, about: Plays it; the velocity sets the level}
  pitch: {default: 450 Hz, min: 150 Hz, max: 1500 Hz, about: Where it starts}
  bend: {default: 0.6, min: -1, max: 1, about: Below 0 it falls as if closing; above 0 it rises}
  length: {default: 0.11 s, min: 0.04 s, max: 0.4 s, about: How long it lasts}
presets:
  Open: {pitch: 500 Hz, bend: 1, length: 0.18 s}
  Close: {pitch: 300 Hz, bend: -1, length: 0.3 s}
  Tiny bubble: {pitch: 1400 Hz, bend: 0.4, length: 0.05 s}
nodes:
  bubble:
    type: chirped_impacts
    trigger: play
    freq: pitch
    pitch_range: 1 st
    decay: length
    decay_range: 1.1
    rise: 7 ^ bend - 1
    attack: 2 ms
  lips:
    type: noisy_impacts
    trigger: play
    gain: 0.3
    pitch: pitch / 450 Hz
    bands: [[900 Hz, 10 ms, 1], [2.5 kHz, 6 ms, 0.5]]
outputs:
  out: (bubble + lips) * -10.5 dB
layout:
  play: [0, 190]
  pitch: [0, 250]
  bend: [0, 430]
  length: [0, 360]
  bubble: [240, 200]
  lips: [240, 0]
  outputs.out: [480, 130]
