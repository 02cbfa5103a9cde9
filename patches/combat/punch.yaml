thrum: 1
name: Punch
about: A blow to the body, as films have it.
tags: [punch, fight, hit, body, melee, thud]
category: FGHTImpt
inputs:
  hit: {type: trigger, about: Lands a blow; the velocity sets the level}
  weight: {default: 0.5, min: 0, max: 1, about: From a jab to a knockout}
  slap: {default: 0.5, min: 0, max: 1, about: From through a coat to on bare skin}
  crunch: {default: 0.2, min: 0, max: 1, about: How much breaks}
presets:
  Slap: {weight: 0, slap: 1, crunch: 0}
  Body blow: {weight: 0.9, slap: 0, crunch: 0}
  Bone breaker: {weight: 0.7, slap: 0.6, crunch: 1}
nodes:
  chest:
    type: chirped_impacts
    trigger: hit
    gain: 0.4
    freq: 150 Hz - 70 Hz * weight
    pitch_range: 2 st
    decay: 0.1 s + 0.14 s * weight
    rise: -0.75
    attack: 2 ms
  flesh:
    type: noisy_impacts
    trigger: hit
    count: 2
    burst: 60 ms
    pitch: 1.3 - 0.6 * weight
    ripple: 4 dB
    bands: [[130 Hz, 300 ms, 3], [500 Hz, 220 ms, 1.6], [1.5 kHz, 150 ms, 0.4]]
  skin:
    type: noisy_impacts
    trigger: hit
    count: 3
    burst: 50 ms
    gain: slap
    gain_range: 6 dB
    pitch_range: 4 st
    ripple: 5 dB
    bands: [[1.1 kHz, 220 ms, 1.4], [3 kHz, 200 ms, 1], [9 kHz, 150 ms, 0.3]]
  bone:
    type: noisy_impacts
    trigger: hit
    count: 18
    burst: 0.2 s
    gain: 1.6 * crunch
    gain_range: 18 dB
    pitch_range: 9 st
    ripple: 8 dB
    bands: [[1.2 kHz, 12 ms, 1], [5 kHz, 7 ms, 0.7]]
  overload: {type: waveshaper, in: chest + flesh + skin + bone, drive: 1.3}
  level: {type: limiter, in: overload * -4 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  hit: [0, 470]
  weight: [0, 250]
  slap: [0, 650]
  crunch: [0, 930]
  chest: [240, 0]
  flesh: [240, 260]
  skin: [240, 500]
  bone: [240, 780]
  overload: [480, 390]
  level: [720, 310]
  outputs.out: [960, 350]
