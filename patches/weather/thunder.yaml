thrum: 1
name: Thunder
about: A clap of thunder and its roll, in stereo.
tags: [thunder, lightning, storm, weather, rumble, nature]
category: THUN
inputs:
  strike: {type: trigger, about: Starts a clap; the velocity sets the level}
  distance: {default: 0.4, min: 0, max: 1, about: From a crack overhead to a rumble on the horizon}
  length: {default: 8 s, min: 3 s, max: 15 s, about: How long it rolls}
  crackle: {default: 0.5, min: 0, max: 1, about: How much the start of it tears and splits}
presets:
  Overhead: {distance: 0, length: 4 s, crackle: 1}
  Rolling: {distance: 0.45, length: 15 s, crackle: 0.2}
  On the horizon: {distance: 1, length: 9 s, crackle: 0}
nodes:
  bolts:
    type: patch
    file: ../parts/thunder-roll.yaml
    voices: 4
    strike: strike
    distance: distance
    length: length
    crackle: crackle
    latch: [distance, length, crackle]
  hills: {type: reverb, in: bolts * 1.5 dB, decay: 2.5 s, size: 3.5, damping: 0.7, mix: 0.4}
  level: {type: limiter, left: hills.left, right: hills.right, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  left: level.left
  right: level.right
layout:
  strike: [0, 170]
  distance: [0, 230]
  length: [0, 300]
  crackle: [0, 360]
  bolts: [240, 150]
  hills: [480, 60]
  level: [720, 0]
  outputs.left: [960, 30]
  outputs.right: [960, 90]
