# An arc strikes on both halves of each mains cycle, so it buzzes at twice the mains frequency.
thrum: 1
name: Electricity
about: A transformer's hum, and a faulty contact that arcs and spits.
tags: [electricity, hum, buzz, spark, machine, loop]
category: ELECBuzz
inputs:
  mains: {default: 50 Hz, min: 40 Hz, max: 120 Hz, about: The frequency of the supply}
  hum: {default: 0.5, min: 0, max: 1, about: The level of the transformer}
  arcing: {default: 0.5, min: 0, max: 1, about: From a rare spit to a steady arc}
presets:
  Substation: {hum: 1, arcing: 0}
  Faulty neon: {mains: 60 Hz, hum: 0.4, arcing: 0.4}
  Tesla coil: {mains: 120 Hz, hum: 0.1, arcing: 1}
nodes:
  supply: {type: oscillator, freq: mains}
  core: {type: waveshaper, in: abs(supply) - 0.64, shape: fold, drive: 4}
  casing: {type: filter, in: core, freq: 500 Hz, mode: bandpass, q: 0.4}
  fault: {type: lfo, shape: random, rate: 2.3 Hz}
  flicker: {type: lfo, shape: steps, rate: 21 Hz}
  arc:
    type: smoother
    in: "clamp(2 * (fault + 0.6 * flicker) + 4 * arcing - 2, 0, 1)"
    rise: 4 ms
    fall: 40 ms
  strikes: {type: threshold, in: abs(supply), level: 0.8, hysteresis: 0.2}
  buzz:
    type: noisy_impacts
    trigger: strikes * (0.1 + arc)
    gain: 0.9
    gain_range: 12 dB
    ripple: 4 dB
    bands: [[300 Hz, 7 ms, 0.7], [3 kHz, 6 ms, 1], [11 kHz, 8 ms, 0.6]]
  snap: {type: impulse, trigger: strikes * arc, gain: 0.3}
  sparks:
    type: noisy_impacts
    rate: 4 + 160 * arc
    gain: 0.6
    gain_range: 18 dB
    pitch_range: 10 st
    decay_range: 2
    bands: [[1.5 kHz, 8 ms, 1], [9 kHz, 6 ms, 0.8]]
  level:
    type: limiter
    in: (0.3 * hum * casing + buzz + snap + sparks) * 0 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  mains: [0, 260]
  hum: [720, 150]
  arcing: [240, 370]
  supply: [240, 230]
  core: [480, 110]
  casing: [720, 0]
  fault: [240, 440]
  flicker: [240, 560]
  arc: [480, 420]
  strikes: [480, 240]
  buzz: [720, 320]
  snap: [720, 210]
  sparks: [720, 540]
  level: [960, 160]
  outputs.out: [1200, 190]
