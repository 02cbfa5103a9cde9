# Threads that slide over each other hiss, more loudly and more brightly the faster they go. Folds
# buckle one after another, and a sheet that is pulled taut thumps the air.
thrum: 1
name: Cloth
about: One movement of clothing or a sheet.
tags: [cloth, fabric, clothes, rustle, movement, cape, foley]
category: CLOTHMvmt
inputs:
  move: {type: trigger, about: Moves it; the velocity sets the level}
  length: {default: 0.9 s, min: 0.15 s, max: 2.5 s, about: How long the movement takes}
  weight: {default: 1, min: 0.5, max: 2, about: From silk to canvas}
  stiffness: {default: 0.4, min: 0, max: 1, about: From soft wool to crisp nylon}
  snap: {default: 0.2, min: 0, max: 1, about: How hard it is pulled taut at the end}
presets:
  Silk sleeve: {length: 1.2 s, weight: 0.5, stiffness: 0, snap: 0}
  Rain jacket: {length: 0.5 s, weight: 0.8, stiffness: 1, snap: 0.1}
  Cape: {length: 0.35 s, weight: 2, stiffness: 0.2, snap: 1}
nodes:
  reach: {type: random, trigger: move, min: 0.8, max: 1.2}
  arm: {type: envelope, trigger: move, attack: 0.3 * length * reach, hold: 0.5 * length, decay: 0.6 * length}
  catches: {type: lfo, shape: random, rate: 16 Hz / length ^ 0.5}
  grain: {type: lfo, shape: random, rate: 45 Hz}
  threads: {type: noise, color: pink, gain: arm * 2 ^ (1.3 * catches + 0.8 * grain)}
  slide: {type: filter, in: threads, mode: bandpass, freq: (700 Hz + 1.1 kHz * arm + 300 Hz * catches) / weight, q: 0.2}
  folds:
    type: noisy_impacts
    rate: (25 + 260 * stiffness) * arm * (1 + 0.9 * catches)
    gain: (0.1 + 0.7 * stiffness) * arm ^ 0.5
    gain_range: 22 dB
    pitch: (0.7 + stiffness) / weight ^ 0.7
    pitch_range: 10 st
    attack: 5 ms - 4.5 ms * stiffness
    ripple: 5 dB
    bands: [[120 Hz, 90 ms, 1.2], [1.2 kHz, 40 ms, 0.25], [7 kHz, 35 ms, 0.3]]
  taut: {type: trigger_delay, trigger: move, time: 0.75 * length * reach}
  thump:
    type: noisy_impacts
    trigger: taut
    count: 3
    burst: 0.2 s
    gain: 6 * snap ^ 2
    gain_range: 8 dB
    pitch: weight ^ -0.7
    attack: 3 ms
    bands: [[110 Hz, 160 ms, 1], [600 Hz, 90 ms, 0.35], [4 kHz, 50 ms, 0.07]]
  weave: {type: filter, in: slide + folds, freq: (5 kHz + 9 kHz * stiffness) / weight ^ 0.5, q: 0.5}
  level: {type: limiter, in: (weave + thump) * -6 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  move: [0, 160]
  length: [240, 240]
  weight: [720, 290]
  stiffness: [720, 350]
  snap: [960, 20]
  reach: [240, 120]
  arm: [480, 190]
  catches: [480, 330]
  grain: [480, 70]
  threads: [720, 190]
  slide: [960, 180]
  folds: [960, 320]
  taut: [960, 80]
  thump: [1200, 0]
  weave: [1200, 270]
  level: [1440, 110]
  outputs.out: [1680, 180]
