thrum: 1
name: Laser bolt
about: One voice of combat/laser.
tags: [part, laser]
category: LASRGun
inputs:
  fire: {type: trigger, about: Fires it}
  pitch: {default: 600 Hz, min: 150 Hz, max: 1500 Hz, about: The middle of the sweep}
  length: {default: 0.4 s, min: 0.1 s, max: 1.2 s, about: How long it lasts}
  grit: {default: 0.3, min: 0, max: 1, about: From pure to rasping}
nodes:
  tuning: {type: random, trigger: fire, distribution: log, min: -1.5 st, max: 1.5 st}
  # A struck wire carries its highs fastest, so the pitch falls steeply and then ever more slowly.
  sweep:
    type: curve
    trigger: fire
    speed: 1 / length
    points: [[0, 8], [0.12, 2, -2.5], [1, 0.25, -3]]
  fade: {type: envelope, trigger: fire, attack: 1 ms, hold: 0.15 * length, decay: length}
  rasp: {type: oscillator, freq: 0.37 * pitch * tuning * sweep, gain: 0.45 * grit}
  beam: {type: oscillator, freq: pitch * tuning * sweep, phase: rasp, gain: fade}
  twin: {type: oscillator, freq: 1.17 * pitch * sweep, gain: 0.4 * fade}
  spark:
    type: noisy_impacts
    trigger: fire
    gain: 0.3 + grit
    bands: [[300 Hz, 80 ms, 1], [6 kHz, 40 ms, 0.4]]
outputs:
  out: beam + twin + spark
layout:
  fire: [0, 290]
  pitch: [240, 190]
  length: [0, 370]
  grit: [240, 120]
  tuning: [240, 380]
  sweep: [240, 250]
  fade: [480, 310]
  rasp: [480, 180]
  beam: [720, 310]
  twin: [720, 180]
  spark: [720, 0]
  outputs.out: [960, 170]
