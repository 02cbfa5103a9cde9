# Drop sizes fall off exponentially, and heavier rain has both more drops and larger ones. A drop
# that strikes the ground is a click of a millisecond or so; on a leaf it is a duller tap; in a
# puddle it may trap a bubble, which rings at 3.3 Hz m over its radius; on a roof it rings the
# sheet. Drops land evenly over the ground, so the number louder than a level goes as the inverse
# square of that level (a gain_skew of 2). The far ones merge into a wash that the air has dulled.
thrum: 1
name: Rain
about: Rain on open ground, with leaves, puddles and a tin roof.
tags: [rain, weather, storm, water, nature, ambience, loop]
category: RAIN
inputs:
  intensity: {default: 0.5, min: 0, max: 1, about: From a drizzle to a downpour}
  closeness: {default: 0.5, min: 0, max: 1, about: How much single drops stand out of the wash}
  puddles: {default: 0.3, min: 0, max: 1, about: How many drops fall in water}
  roof: {default: 0, min: 0, max: 1, about: How many drops fall on sheet metal}
  gusts: {default: 0.2, min: 0, max: 1, about: How far the wind drives the rain in sheets}
presets:
  Drizzle: {intensity: 0.05, closeness: 0.8, gusts: 0}
  Tin roof: {intensity: 0.6, closeness: 0.9, roof: 1}
  Storm: {intensity: 1, closeness: 0.2, puddles: 0.8, gusts: 1}
nodes:
  wind: {type: lfo, shape: random, rate: 0.4 Hz}
  flux: {type: smoother, in: 6 ^ (2 * intensity - 1) * exp(gusts * wind)}
  near: {type: smoother, in: (0.3 + 1.4 * closeness) * 1.4 ^ (2 * intensity - 1)}
  ground:
    type: noisy_impacts
    rate: 700 * flux
    gain: -9 dB * near
    gain_range: 26 dB
    gain_skew: 2
    pitch_range: 7 st
    decay_range: 2
    ripple: 7 dB
    bands:
      - {freq: 700 Hz, decay: 10 ms, gain: -2 dB}
      - {freq: 4 kHz, decay: 4 ms, gain: -3 dB}
      - {freq: 10 kHz, decay: 3 ms}
      - {freq: 18 kHz, decay: 3 ms, gain: -7 dB}
  leaves:
    type: modal_impacts
    rate: 350 * flux
    gain: -27 dB * near
    gain_range: 22 dB
    gain_skew: 2
    pitch_range: 12 st
    decay_tilt: -0.6
    detune: 3 st
    ripple: 5 dB
    modes: [{freq: 650 Hz, decay: 18 ms}, {freq: 1300 Hz, decay: 12 ms}, {freq: 2600 Hz, decay: 8 ms}]
  bubbles:
    type: chirped_impacts
    rate: 400 * puddles * flux
    gain: -29 dB * near
    gain_range: 22 dB
    gain_skew: 2
    freq: 5 kHz
    pitch_range: 19 st
    decay: 11 ms
    decay_tilt: -1.3
    rise: 0.3
    rise_range: 2
  sheet:
    type: modal_impacts
    rate: 150 * roof * flux
    gain: -25 dB * near
    gain_range: 18 dB
    gain_skew: 1
    pitch_range: 1 st
    detune: 0.5 st
    ripple: 9 dB
    modes:
      - {freq: 410 Hz, decay: 110 ms, gain: -4 dB}
      - {freq: 870 Hz, decay: 80 ms}
      - {freq: 1530 Hz, decay: 60 ms}
      - {freq: 2700 Hz, decay: 40 ms}
      - {freq: 4600 Hz, decay: 25 ms}
  far: {type: noise, gain: 0.05 * flux ^ 0.6 * (1.4 - 0.8 * closeness)}
  wash:
    type: filterbank
    in: far
    gains: [2 dB, 0 dB, -1 dB, -1 dB, -1 dB, -2 dB, -4 dB, -6 dB, -8 dB, -10 dB, -12 dB, -12 dB,
            -11 dB, -11 dB, -14 dB, -18 dB]
  # Noise is unrelated to its own past, which therefore widens it.
  side: {type: delay, in: 0.8 * wash, time: 90 ms}
  mix:
    type: limiter
    left: 3.49 * (0.7 * (wash + side) + ground.left + leaves.left + bubbles.left + sheet.left)
    right: 3.49 * (0.7 * (wash - side) + ground.right + leaves.right + bubbles.right + sheet.right)
    ceiling: -2 dB
    release: 10 ms
outputs:
  left: mix.left
  right: mix.right
layout:
  wind: [0, 0]
  flux: [240, 0]
  far: [480, 0]
  near: [720, 0]
  wash: [720, 240]
  ground: [960, 0]
  leaves: [960, 480]
  bubbles: [960, 960]
  sheet: [960, 1440]
  side: [960, 1920]
  mix: [1200, 0]
