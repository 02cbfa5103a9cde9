# The thesis triggers a recorded finger snap for each drop. This is a snap made from nothing: a
# burst of noise, and the short ring of the surface that it strikes.
thrum: 1
name: Raindrop
about: One drop landing. Each lands on a different surface.
tags: [part, rain]
category: RAIN
inputs:
  hit: {type: trigger}
nodes:
  pitch: {type: random, trigger: hit, distribution: log, min: 900 Hz, max: 15 kHz}
  length: {type: random, trigger: hit, distribution: log, min: 4 ms, max: 25 ms}
  ring: {type: random, trigger: hit, distribution: log, min: 1, max: 5}
  air: {type: noise}
  snap: {type: envelope, trigger: hit, attack: 0.1 ms, decay: length}
  surface: {type: filter, in: air * snap, mode: bandpass, freq: pitch, q: ring}
outputs:
  out: surface * 0.3 * ring ^ 0.5 * (2000 / pitch) ^ 0.25
layout:
  hit: [0, 220]
  pitch: [480, 190]
  length: [240, 140]
  ring: [480, 340]
  air: [480, 0]
  snap: [480, 60]
  surface: [720, 100]
  outputs.out: [960, 190]
