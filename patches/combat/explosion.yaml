thrum: 1
name: Explosion
about: A shock, a churning fireball and falling debris, in stereo.
tags: [explosion, weapon, bomb, grenade, boom, debris]
category: EXPLDsgn
inputs:
  hit: {type: trigger, about: Sets it off; the velocity sets the level}
  size: {default: 1, min: 0.3, max: 2.5, about: From a grenade to a fuel depot}
  debris: {default: 0.4, min: 0, max: 1, about: How much earth and rubble rains down}
  distance: {default: 0.15, min: 0, max: 1, about: From close by to beyond the hills}
presets:
  Grenade: {size: 0.35, debris: 0.6, distance: 0.05}
  Fuel depot: {size: 2.5, debris: 0.9}
  Distant artillery: {size: 1.5, debris: 0, distance: 1}
nodes:
  blasts: {type: patch, file: ../parts/blast.yaml, voices: 6, hit: hit, size: size, latch: [size]}
  fallout:
    type: envelope
    trigger: hit
    delay: 0.15 s
    attack: 0.5 s * size ^ 0.5
    decay: 4.5 s * size ^ 0.5
  rubble:
    type: noisy_impacts
    rate: 200 * debris ^ 0.7 * sqrt(fallout)
    gain: 2.4 * debris * sqrt(fallout)
    gain_range: 30 dB
    gain_skew: 1
    pitch_range: 16 st
    gain_tilt: -0.5
    decay_tilt: -0.7
    ripple: 8 dB
    bands: [[600 Hz, 40 ms, 1], [3 kHz, 25 ms, 0.5]]
  air: {type: filter, in: blasts + rubble, freq: 18 kHz * 0.015 ^ distance, q: 0.6}
  land:
    type: reverb
    in: air * -5.5 dB
    decay: 2.2 s
    size: 3
    damping: 0.7
    mix: 0.25 + 0.4 * distance
  level: {type: limiter, left: land.left, right: land.right, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  left: level.left
  right: level.right
layout:
  hit: [0, 370]
  size: [0, 430]
  debris: [240, 540]
  distance: [480, 180]
  blasts: [480, 240]
  fallout: [240, 390]
  rubble: [480, 410]
  air: [720, 220]
  land: [960, 60]
  level: [1200, 0]
  outputs.left: [1440, 30]
  outputs.right: [1440, 90]
