# Made by `thrum fit atoms`, with its level set and its inputs described for the library.
thrum: 1
name: Applause
about: A large audience that applauds.
tags: [applause, crowd, clap, audience, ambience, loop]
category: CRWDApls
credit: Fitted to a recording by klankbeeld (freesound.org/s/189832, CC BY), as cut for ESC-50 by K. J. Piczak.
inputs:
  bed: {default: 1, min: 0, max: 2, about: The wash of the far crowd and the hall}
  brightness: {default: 0, min: -1, max: 1, about: Tilts the sound dull or bright}
  impacts: {default: 1, min: 0, max: 2, about: The level of the single claps}
  density: {default: 1, min: 0, max: 4, about: How many claps there are}
  movement: {default: 1, min: 0, max: 2, about: How far the low rumble of the hall comes and goes}
presets:
  Scattered: {bed: 0.1, impacts: 1.6, density: 0.15}
  Through a door: {brightness: -1, impacts: 0.3}
  Ovation: {bed: 1.6, brightness: 0.5, density: 3.5}
nodes:
  swell1_lfo: {type: lfo, shape: random, rate: 1.24 Hz}
  swell1:
    type: curve
    position: movement * swell1_lfo
    points:
      - {time: -2, value: -2.44}
      - {time: -1, value: -1.63}
      - {time: -0.68, value: -1.38}
      - {time: -0.39, value: -0.47}
      - {time: 0, value: -0.26}
      - {time: 0.39, value: 0.62}
      - {time: 0.68, value: 1.72}
      - {time: 0.86, value: 2.21}
      - {time: 1, value: 2.28}
      - {time: 2, value: 2.85}
  air: {type: noise, gain: bed}
  bands:
    type: filterbank
    in: air
    gains:
      - -44.4 dB * exp(-1.09 * brightness - 0.3 * swell1)  # 38.3 Hz
      - -34.3 dB * exp(-0.85 * brightness + 0.02 * swell1)  # 77.7 Hz
      - -15.7 dB * exp(-0.7 * brightness + 0.32 * swell1)  # 123 Hz
      - -14.1 dB * exp(-0.58 * brightness + 0.35 * swell1)  # 175 Hz
      - -11.5 dB * exp(-0.48 * brightness + 0.37 * swell1)  # 234 Hz
      - -11.5 dB * exp(-0.4 * brightness + 0.16 * swell1)  # 302 Hz
      - -9.7 dB * exp(-0.32 * brightness + 0.12 * swell1)  # 381 Hz
      - -8.9 dB * exp(-0.25 * brightness + 0.11 * swell1)  # 470 Hz
      - -7.6 dB * exp(-0.19 * brightness + 0.11 * swell1)  # 573 Hz
      - -5.7 dB * exp(-0.12 * brightness + 0.11 * swell1)  # 692 Hz
      - -5 dB * exp(-0.06 * brightness + 0.07 * swell1)  # 827 Hz
      - -4.9 dB * exp(-0.01 * brightness + 0.02 * swell1)  # 983 Hz
      - -5.3 dB * exp(0.05 * brightness - 0.02 * swell1)  # 1161 Hz
      - -5.1 dB * exp(0.1 * brightness + 0.02 * swell1)  # 1366 Hz
      - -5.5 dB * exp(0.16 * brightness - 0.02 * swell1)  # 1601 Hz
      - -6.1 dB * exp(0.21 * brightness + 0.02 * swell1)  # 1871 Hz
      - -5.4 dB * exp(0.26 * brightness + 0.03 * swell1)  # 2180 Hz
      - -8.8 dB * exp(0.31 * brightness + 0.05 * swell1)  # 2535 Hz
      - -12.7 dB * exp(0.36 * brightness + 0.04 * swell1)  # 2942 Hz
      - -17.4 dB * exp(0.41 * brightness + 0.06 * swell1)  # 3409 Hz
      - -19.3 dB * exp(0.46 * brightness - 0.02 * swell1)  # 3945 Hz
      - -21.4 dB * exp(0.51 * brightness - 0.03 * swell1)  # 4560 Hz
      - -23.3 dB * exp(0.55 * brightness - 0.02 * swell1)  # 5266 Hz
      - -26.7 dB * exp(0.6 * brightness)  # 6075 Hz
      - -28.8 dB * exp(0.65 * brightness + 0.01 * swell1)  # 7004 Hz
      - -32.5 dB * exp(0.7 * brightness)  # 8070 Hz
      - -33 dB * exp(0.74 * brightness + 0.03 * swell1)  # 9293 Hz
      - -40.4 dB * exp(0.79 * brightness + 0.02 * swell1)  # 10695 Hz
      - -39.8 dB * exp(0.84 * brightness + 0.01 * swell1)  # 12305 Hz
      - -50.9 dB * exp(0.88 * brightness - 0.02 * swell1)  # 14152 Hz
      - -73.8 dB * exp(0.93 * brightness - 0.03 * swell1)  # 16270 Hz
      - -88.7 dB * exp(0.98 * brightness - 0.04 * swell1)  # 18701 Hz
  clicks:
    type: noisy_impacts
    rate: 144 Hz * density
    gain_range: 29.5 dB
    gain_skew: 1.5
    decay_range: 1.6
    attack: 0.00508 ms
    width: 0.7
    gain: impacts * exp(0.28 * brightness + 0.04 * swell1)
    pitch: 2 ^ (0.5 * brightness)
    ripple: 7.1 dB
    bands:
      - {freq: 56.7 Hz, decay: 5.08 ms, gain: -32.5 dB}
      - {freq: 147 Hz, decay: 5.08 ms, gain: -3.9 dB}
      - {freq: 266 Hz, decay: 5.08 ms, gain: 0 dB}
      - {freq: 422 Hz, decay: 5.08 ms, gain: 3.1 dB}
      - {freq: 628 Hz, decay: 5.08 ms, gain: 5.7 dB}
      - {freq: 900 Hz, decay: 5.08 ms, gain: 9.9 dB}
      - {freq: 1257 Hz, decay: 5.08 ms, gain: 11.6 dB}
      - {freq: 1727 Hz, decay: 5.08 ms, gain: 13 dB}
      - {freq: 2345 Hz, decay: 5.08 ms, gain: 12.3 dB}
      - {freq: 3160 Hz, decay: 5.08 ms, gain: 4.1 dB}
      - {freq: 4232 Hz, decay: 5.08 ms, gain: -1.8 dB}
      - {freq: 5643 Hz, decay: 5.08 ms, gain: -8.8 dB}
      - {freq: 7501 Hz, decay: 5.08 ms, gain: -16.4 dB}
      - {freq: 9946 Hz, decay: 5.08 ms, gain: -25.7 dB}
      - {freq: 13165 Hz, decay: 5.08 ms, gain: -37.9 dB}
      - {freq: 17402 Hz, decay: 5.08 ms, gain: -75.7 dB}
  patter:
    type: noisy_impacts
    rate: 151 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1.2
    decay_range: 1.6
    attack: 0.552 ms
    width: 0.7
    gain: impacts * exp(0.18 * brightness)
    pitch: 2 ^ (0.5 * brightness)
    ripple: 3.7 dB
    bands:
      - {freq: 56.7 Hz, decay: 38.2 ms, gain: -34.8 dB}
      - {freq: 147 Hz, decay: 38.2 ms, gain: -6.2 dB}
      - {freq: 266 Hz, decay: 42.2 ms, gain: -2.6 dB}
      - {freq: 422 Hz, decay: 47.2 ms, gain: -0.1 dB}
      - {freq: 628 Hz, decay: 51.9 ms, gain: 1.8 dB}
      - {freq: 900 Hz, decay: 56.6 ms, gain: 4.9 dB}
      - {freq: 1257 Hz, decay: 61.4 ms, gain: 5.6 dB}
      - {freq: 1727 Hz, decay: 66.3 ms, gain: 4.8 dB}
      - {freq: 2345 Hz, decay: 71.3 ms, gain: 1.4 dB}
      - {freq: 3160 Hz, decay: 76.7 ms, gain: -7.8 dB}
      - {freq: 4232 Hz, decay: 82.3 ms, gain: -12 dB}
      - {freq: 5643 Hz, decay: 88.2 ms, gain: -17.3 dB}
      - {freq: 7501 Hz, decay: 94.4 ms, gain: -19.4 dB}
      - {freq: 9946 Hz, decay: 101 ms, gain: -23.1 dB}
      - {freq: 13165 Hz, decay: 104 ms, gain: -32.8 dB}
      - {freq: 17402 Hz, decay: 104 ms, gain: -70.5 dB}
  accents:
    type: noisy_impacts
    rate: 20.7 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1.2
    decay_range: 1.6
    attack: 0.311 ms
    width: 0.7
    gain: impacts * exp(0.18 * brightness)
    pitch: 2 ^ (0.5 * brightness)
    ripple: 6.6 dB
    bands:
      - {freq: 56.7 Hz, decay: 42.5 ms, gain: -32.9 dB}
      - {freq: 147 Hz, decay: 42.5 ms, gain: -4.3 dB}
      - {freq: 266 Hz, decay: 48.6 ms, gain: -1.4 dB}
      - {freq: 422 Hz, decay: 56.5 ms, gain: 0.5 dB}
      - {freq: 628 Hz, decay: 64.4 ms, gain: 1.4 dB}
      - {freq: 900 Hz, decay: 72.5 ms, gain: 2.3 dB}
      - {freq: 1257 Hz, decay: 80.9 ms, gain: 0.3 dB}
      - {freq: 1727 Hz, decay: 87.2 ms, gain: -0.7 dB}
      - {freq: 2345 Hz, decay: 92.2 ms, gain: -3.1 dB}
      - {freq: 3160 Hz, decay: 97.3 ms, gain: -11.5 dB}
      - {freq: 4232 Hz, decay: 103 ms, gain: -14.5 dB}
      - {freq: 5643 Hz, decay: 108 ms, gain: -15.7 dB}
      - {freq: 7501 Hz, decay: 114 ms, gain: -17.7 dB}
      - {freq: 9946 Hz, decay: 120 ms, gain: -21.3 dB}
      - {freq: 13165 Hz, decay: 122 ms, gain: -30.9 dB}
      - {freq: 17402 Hz, decay: 122 ms, gain: -68.7 dB}
  rings250:
    type: chirped_impacts
    rate: 174 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 2.83 ms
    width: 0.7
    gain: -25.3 dB * impacts * exp(-0.35 * brightness + 0.13 * swell1)
    freq: 354 Hz
    pitch_range: 6 st
    gain_tilt: 1.2
    decay: 91.7 ms
    rise: -0.01
    rise_range: 2
  rings1000:
    type: chirped_impacts
    rate: 171 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 0.707 ms
    width: 0.7
    gain: -16 dB * impacts * exp(0.12 * brightness + 0.01 * swell1)
    freq: 1414 Hz
    pitch_range: 6 st
    gain_tilt: 0.4
    decay: 52.9 ms
    rise: -0.08
    rise_range: 2
  rings2000:
    type: chirped_impacts
    rate: 109 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 0.354 ms
    width: 0.7
    gain: -14 dB * impacts * exp(0.35 * brightness + 0.05 * swell1)
    freq: 2828 Hz
    pitch_range: 6 st
    gain_tilt: -2
    decay: 29.7 ms
    rise: -0.11
    rise_range: 2
  rings4000:
    type: chirped_impacts
    rate: 263 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 0.177 ms
    width: 0.7
    gain: -25.3 dB * impacts * exp(0.58 * brightness - 0.01 * swell1)
    freq: 5657 Hz
    pitch_range: 6 st
    gain_tilt: -1.2
    decay: 16.7 ms
    rise: -0.14
    rise_range: 2
  # Noise is unrelated to its own past, which therefore widens it.
  side: {type: delay, in: 0.56 * bands, time: 90 ms}
  mix:
    type: limiter
    left: 0.324 * (bands + side + 1.49 * (clicks.left + patter.left + accents.left + rings250.left + rings1000.left + rings2000.left + rings4000.left))
    right: 0.324 * (bands - side + 1.49 * (clicks.right + patter.right + accents.right + rings250.right + rings1000.right + rings2000.right + rings4000.right))
    ceiling: -8 dB
    release: 20 ms
outputs:
  left: mix.left
  right: mix.right
layout:
  swell1_lfo: [0, 0]
  swell1: [240, 0]
  air: [240, 240]
  bands: [480, 0]
  clicks: [720, 0]
  patter: [720, 480]
  accents: [720, 960]
  rings250: [720, 1440]
  rings1000: [720, 1920]
  rings2000: [720, 2400]
  rings4000: [720, 2880]
  side: [720, 3360]
  mix: [960, 0]
