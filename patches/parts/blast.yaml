thrum: 1
name: Blast
about: One voice of combat/explosion, without its debris.
tags: [part, explosion]
category: EXPLDsgn
inputs:
  hit: {type: trigger, about: Sets it off}
  size: {default: 1, min: 0.3, max: 2.5, about: Larger is lower and longer}
nodes:
  charge: {type: random, trigger: hit, min: 0.85 * size, max: 1.15 * size}
  shock: {type: envelope, trigger: hit, attack: 0.3 ms, hold: 8 ms, decay: 0.25 s * charge ^ 0.5}
  fire: {type: envelope, trigger: hit, attack: 15 ms, hold: 0.15 s * charge, decay: 4.5 s * charge}
  churn: {type: lfo, shape: random, rate: 24 Hz / charge ^ 0.5}
  billow: {type: lfo, shape: random, rate: 5 Hz}
  air: {type: noise, color: pink}
  roar:
    type: filter
    in: air * fire * (1 + 0.45 * churn) * (1 + 0.3 * billow)
    freq: (260 Hz + 2000 Hz * fire) / charge ^ 0.5
    q: 0.5
  boom:
    type: chirped_impacts
    trigger: hit
    gain: 0.45
    freq: 70 Hz / charge ^ 0.35
    decay: 0.9 s * charge ^ 0.5
    rise: -0.7
  clean:
    type: filter
    in: tanh(2.2 * air * shock + 2.8 * roar + 1.8 * boom)
    mode: highpass
    freq: 25 Hz
outputs:
  out: clean
layout:
  hit: [0, 360]
  size: [0, 420]
  charge: [240, 340]
  shock: [720, 420]
  fire: [480, 340]
  churn: [480, 220]
  billow: [480, 0]
  air: [480, 130]
  roar: [720, 70]
  boom: [720, 200]
  clean: [960, 190]
  outputs.out: [1200, 190]
