# Four layers, as a trailer's editor would stack them: a crack, a great drum whose pitch sags, a clang
# of plate, and a long dark hall.
thrum: 1
name: Cinematic hit
about: A huge impact for a title or a cut.
tags: [hit, impact, boom, slam, trailer, stinger, cinematic]
category: DSGNBoom
inputs:
  hit: {type: trigger, about: Strikes it; the velocity sets the level}
  size: {default: 1, min: 0.6, max: 1.7, about: Larger is deeper and slower}
  metal: {default: 0.4, min: 0, max: 1, about: From a drum to a steel door}
  grit: {default: 0.4, min: 0, max: 1, about: From clean to torn}
  tail: {default: 3.5 s, min: 0.6 s, max: 8 s, about: How long the hall rings}
presets:
  Sub boom: {size: 1.6, metal: 0, grit: 0, tail: 6 s}
  Prison door: {size: 0.9, metal: 1, grit: 0.3}
  Title slam: {size: 0.7, metal: 0.3, grit: 1, tail: 1 s}
nodes:
  tuning: {type: random, trigger: hit, distribution: log, min: -1.5 st, max: 1.5 st}
  sag: {type: curve, trigger: hit, speed: 1 / size, points: [[0, 130], [0.09, 56, -3], [2, 32, -2]]}
  weight: {type: envelope, trigger: hit, attack: 3 ms, decay: 2.4 s * size}
  drum: {type: oscillator, freq: sag * tuning / size ^ 0.5, gain: 0.28 * weight, trigger: hit}
  crack:
    type: noisy_impacts
    trigger: hit
    count: 4
    burst: 0.12 s
    gain_range: 6 dB
    pitch: 1 / size
    stretch: size
    ripple: 4 dB
    bands: [[90 Hz, 1.3 s, 4], [400 Hz, 1 s, 1.8], [2 kHz, 0.6 s, 0.6], [10 kHz, 0.3 s, 0.12]]
  plate:
    type: modal_impacts
    trigger: hit
    count: 9
    burst: 30 ms
    gain: 0.09 * metal
    gain_range: 8 dB
    pitch: 1 / size
    pitch_range: 7 st
    detune: 1.15
    ripple: 6 dB
    modes: [[170, 2.4, 1], [390, 2, -1], [720, 1.6, 0.9], [1250, 1.2, -0.7], [2100, 0.9, 0.5], [3500, 0.6, -0.35]]
  torn: {type: waveshaper, in: drum + crack + plate, drive: 1 + 4 * grit, bias: 0.1 * grit}
  hall: {type: reverb, in: torn / (1 + grit), size: 2.6, decay: tail, damping: 0.45, predelay: 25 ms, mix: 0.4}
  mix: {type: limiter, left: hall.left * -2 dB, right: hall.right * -2 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  left: mix.left
  right: mix.right
layout:
  hit: [0, 260]
  size: [0, 320]
  metal: [240, 440]
  grit: [480, 0]
  tail: [720, 120]
  tuning: [240, 70]
  sag: [240, 200]
  weight: [240, 320]
  drum: [480, 60]
  crack: [480, 180]
  plate: [480, 450]
  torn: [720, 180]
  hall: [960, 60]
  mix: [1200, 90]
  outputs.left: [1440, 140]
  outputs.right: [1440, 200]
