thrum: 1
name: Door closing
about: The latch rides over its plate, the door meets the frame, and the bolt drops in.
tags: [door, close, slam, latch, wood]
category: DOORWood
inputs:
  hit: {type: trigger, about: Shuts the door; the velocity sets the level}
  force: {default: 0.5, min: 0, max: 1, about: From eased shut to slammed}
  size: {default: 1, min: 0.6, max: 1.6, about: From a cupboard to a church door}
  room: {default: 0.3, min: 0, max: 1, about: From dry to a bare hallway}
presets:
  Cupboard: {force: 0.2, size: 0.6, room: 0}
  Slam: {force: 1, room: 0.5}
  Church door: {force: 0.6, size: 1.6, room: 1}
nodes:
  timing: {type: random, trigger: hit, min: 0.8, max: 1.25}
  shut: {type: trigger_delay, trigger: hit, time: (110 ms - 85 ms * force) * timing}
  bolt: {type: trigger_delay, trigger: shut, time: 45 ms * timing}
  leaf:
    type: patch
    file: knock.yaml
    hit: shut * (0.3 + 0.5 * force)
    size: 0.6 + 0.6 * size
    hardness: 0.2 + 0.3 * force
    rattle: force
  frame:
    type: noisy_impacts
    trigger: shut * (0.3 + 0.7 * force)
    count: 3
    burst: 60 ms
    gain_range: 6 dB
    pitch: 1 / size
    bands: [[60 Hz, 450 ms, 2], [200 Hz, 250 ms, 0.7], [900 Hz, 150 ms, 0.2], [5 kHz, 90 ms, 0.04]]
  latch:
    type: noisy_impacts
    trigger: hit * 0.5 + bolt
    count: 3
    burst: 70 ms
    gain: 0.3
    gain_range: 8 dB
    pitch: size ^ -0.5
    ripple: 8 dB
    bands: [[500 Hz, 50 ms, 0.8], [2.2 kHz, 35 ms, 1], [7 kHz, 25 ms, 0.35]]
  hall:
    type: reverb
    in: leaf + frame + latch
    decay: 0.3 s + 0.9 s * room
    size: 0.35
    damping: 0.5
    mix: 0.45 * room ^ 0.5
  level: {type: limiter, in: hall * 7.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  hit: [0, 450]
  force: [240, 220]
  size: [720, 360]
  room: [960, 0]
  timing: [240, 420]
  shut: [480, 300]
  bolt: [720, 430]
  leaf: [960, 70]
  frame: [960, 230]
  latch: [960, 470]
  hall: [1200, 60]
  level: [1440, 0]
  outputs.out: [1680, 30]
