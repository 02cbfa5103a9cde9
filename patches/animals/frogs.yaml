thrum: 1
name: Frogs
about: Frogs round a pond.
tags: [frogs, croak, pond, swamp, night, nature, ambience, loop]
category: ANMLAmph
inputs:
  activity: {default: 0.5, min: 0, max: 1, about: From a stray croak to a full chorus}
  size: {default: 1, min: 0.6, max: 3, about: From tree frogs to bullfrogs}
  distance: {default: 0.3, min: 0, max: 1, about: From the bank to across the marsh}
presets:
  Tree frogs: {activity: 1, size: 0.65, distance: 0.5}
  Bullfrogs: {activity: 0.3, size: 3, distance: 0.2}
  Far marsh: {activity: 0.9, size: 1.3, distance: 1}
nodes:
  near: {type: patch, file: ../parts/frog.yaml, bouts: 0.2 + 0.6 * activity, size: size}
  middle: {type: patch, file: ../parts/frog.yaml, bouts: 0.1 + 0.8 * activity, size: 1.25 * size}
  far: {type: patch, file: ../parts/frog.yaml, bouts: 0.05 + activity, size: 0.85 * size}
  night: {type: noise, color: pink, gain: 0.015}
  pond:
    type: reverb
    in: 0.7 * near + 0.7 * middle + 0.6 * far + night
    size: 1.8
    decay: 0.7 s + 1.3 s * distance
    damping: 0.5
    mix: 1
  mix:
    type: limiter
    left: ((0.9 * near + 0.2 * middle + 0.25 * far) * (1 - 0.8 * distance) + (0.15 + 0.5 * distance) * pond.left + night) * 3 dB
    right: ((0.4 * near + 0.6 * middle + 0.1 * far) * (1 - 0.8 * distance) + (0.15 + 0.5 * distance) * pond.right + night) * 3 dB
    ceiling: -2 dB
outputs:
  left: mix.left
  right: mix.right
layout:
  activity: [0, 120]
  size: [0, 180]
  distance: [240, 360]
  near: [240, 0]
  middle: [240, 120]
  far: [240, 240]
  night: [240, 420]
  pond: [480, 170]
  mix: [720, 190]
  outputs.left: [960, 220]
  outputs.right: [960, 290]
