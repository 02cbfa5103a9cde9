thrum: 1
name: Click
about: A button going down and coming up.
tags: [interface, click, button, switch, menu]
category: UIClick
inputs:
  press: {type: trigger, about: Presses it; the velocity sets the level}
  pitch: {default: 1, min: 0.4, max: 2.5, about: From a heavy switch to a light tick}
  softness: {default: 0.3, min: 0, max: 1, about: From a crisp snap to a rubber pad}
  release: {default: 0.5, min: 0, max: 1, about: The level of the second click}
presets:
  Light tick: {pitch: 2.2, softness: 0, release: 0}
  Heavy switch: {pitch: 0.45, softness: 0.1, release: 1}
  Rubber pad: {pitch: 0.8, softness: 1}
nodes:
  held: {type: random, trigger: press, min: 60 ms, max: 85 ms}
  up: {type: trigger_delay, trigger: press * 0.8 * release, time: held}
  case:
    type: modal_impacts
    trigger: press + up
    pitch: pitch
    pitch_range: 0.7 st
    ripple: 2 dB
    modes:
      - [420, 0.025, 0.4]
      - [1250, 0.02, -0.7]
      - [2350, 0.016, 1]
      - [3900, 0.012, -0.8]
      - [6400, 0.008, 0.6]
  snap:
    type: noisy_impacts
    trigger: press + up
    pitch: pitch
    bands: [[1.5 kHz, 14 ms, 1], [8 kHz, 7 ms, 0.8]]
  pad: {type: filter, in: case + snap, freq: 14 kHz * pitch ^ 0.5 * 0.07 ^ softness}
outputs:
  out: pad * (1 + softness) * -20 dB
layout:
  press: [0, 280]
  pitch: [480, 190]
  softness: [720, 0]
  release: [240, 240]
  held: [240, 310]
  up: [480, 260]
  case: [720, 250]
  snap: [720, 60]
  pad: [960, 80]
  outputs.out: [1200, 30]
