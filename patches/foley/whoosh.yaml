thrum: 1
name: Whoosh
about: Something swung or thrown past.
tags: [whoosh, swing, throw, air, transition, melee]
category: WHSH
inputs:
  swing: {type: trigger, about: Starts a swing; the velocity sets the level}
  length: {default: 0.4 s, min: 0.12 s, max: 2 s, about: How long it takes; it is loudest halfway}
  size: {default: 1, min: 0.3, max: 3, about: From a twig to a tree trunk}
  whistle: {default: 0.3, min: 0, max: 1, about: From a sleeve's rush to a cane's whistle}
presets:
  Cane: {length: 0.15 s, size: 0.3, whistle: 1}
  Sleeve: {length: 0.3 s, whistle: 0}
  Tree trunk: {length: 1.6 s, size: 3, whistle: 0.3}
nodes:
  swings:
    type: patch
    file: ../parts/swing.yaml
    voices: 6
    swing: swing
    length: length
    size: size
    whistle: whistle
    latch: [length, size, whistle]
  level: {type: limiter, in: swings * 5.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  swing: [0, 110]
  length: [0, 170]
  size: [0, 240]
  whistle: [0, 300]
  swings: [240, 90]
  level: [480, 0]
  outputs.out: [720, 30]
