thrum: 1
name: atoms
about: Noise and impacts fitted to stream.flac.
inputs:
  bed: {default: 1, min: 0, max: 2, about: The level of the steady noise}
  brightness: {default: 0, min: -1, max: 1, about: Tilts the sound dull or bright}
  impacts: {default: 1, min: 0, max: 2, about: The level of the impacts}
  density: {default: 1, min: 0, max: 4, about: How many impacts there are}
  movement: {default: 1, min: 0, max: 2, about: How far the sound comes and goes}
nodes:
  swell1_lfo: {type: lfo, shape: random, rate: 2.02 Hz}
  swell1:
    type: curve
    position: movement * swell1_lfo
    points:
      - {time: -2, value: -1.46}
      - {time: -1, value: -0.98}
      - {time: -0.68, value: -0.91}
      - {time: -0.39, value: -0.79}
      - {time: 0, value: -0.56}
      - {time: 0.39, value: 0.86}
      - {time: 0.68, value: 1.69}
      - {time: 0.86, value: 1.95}
      - {time: 1, value: 1.99}
      - {time: 2, value: 2.48}
  flutter1_lfo: {type: lfo, shape: random, rate: 14.4 Hz}
  flutter1:
    type: curve
    position: movement * flutter1_lfo
    points:
      - {time: -2, value: -3.17}
      - {time: -1, value: -2.12}
      - {time: -0.68, value: -1.5}
      - {time: -0.39, value: -0.63}
      - {time: 0, value: 0.05}
      - {time: 0.39, value: 0.54}
      - {time: 0.68, value: 1.53}
      - {time: 0.86, value: 1.94}
      - {time: 1, value: 2.09}
      - {time: 2, value: 2.61}
  flutter2_lfo: {type: lfo, shape: random, rate: 14.5 Hz}
  flutter2:
    type: curve
    position: movement * flutter2_lfo
    points:
      - {time: -2, value: -3.36}
      - {time: -1, value: -2.24}
      - {time: -0.68, value: -1.48}
      - {time: -0.39, value: -0.64}
      - {time: 0, value: 0.04}
      - {time: 0.39, value: 0.67}
      - {time: 0.68, value: 1.37}
      - {time: 0.86, value: 1.73}
      - {time: 1, value: 1.73}
      - {time: 2, value: 2.17}
  air: {type: noise, gain: bed}
  bands:
    type: filterbank
    in: air
    gains:
      - -23 dB * exp(-1.09 * brightness - 0.01 * swell1 - 0.02 * flutter1 - 0.03 * flutter2)  # 38.3 Hz
      - -26 dB * exp(-0.85 * brightness - 0.05 * swell1 - 0.09 * flutter1 + 0.01 * flutter2)  # 77.7 Hz
      - -23.7 dB * exp(-0.7 * brightness + 0.04 * swell1 - 0.04 * flutter1 + 0.01 * flutter2)  # 123 Hz
      - -23.8 dB * exp(-0.58 * brightness + 0.03 * swell1 - 0.03 * flutter1 - 0.04 * flutter2)  # 175 Hz
      - -20.2 dB * exp(-0.48 * brightness - 0.07 * swell1 + 0.03 * flutter1 + 0.04 * flutter2)  # 234 Hz
      - -27.7 dB * exp(-0.4 * brightness + 0.03 * swell1 + 0.08 * flutter1 + 0.03 * flutter2)  # 302 Hz
      - -24.3 dB * exp(-0.32 * brightness + 0.15 * swell1 + 0.01 * flutter1 - 0.03 * flutter2)  # 381 Hz
      - -22.3 dB * exp(-0.25 * brightness + 0.11 * swell1 - 0.07 * flutter1 + 0.07 * flutter2)  # 470 Hz
      - -15.3 dB * exp(-0.19 * brightness + 0.01 * swell1 - 0.1 * flutter1 - 0.06 * flutter2)  # 573 Hz
      - -13 dB * exp(-0.12 * brightness + 0.03 * swell1 + 0.01 * flutter1 - 0.06 * flutter2)  # 692 Hz
      - -12.8 dB * exp(-0.06 * brightness + 0.03 * swell1 + 0.01 * flutter1 - 0.07 * flutter2)  # 827 Hz
      - -13.5 dB * exp(-0.01 * brightness - 0.01 * flutter1 + 0.04 * flutter2)  # 983 Hz
      - -17.6 dB * exp(0.05 * brightness + 0.07 * swell1 - 0.08 * flutter1)  # 1161 Hz
      - -15.2 dB * exp(0.1 * brightness - 0.02 * flutter1 - 0.01 * flutter2)  # 1366 Hz
      - -16.7 dB * exp(0.16 * brightness + 0.07 * swell1 - 0.02 * flutter1 + 0.05 * flutter2)  # 1601 Hz
      - -22.1 dB * exp(0.21 * brightness + 0.08 * swell1 - 0.03 * flutter1 + 0.04 * flutter2)  # 1871 Hz
      - -23.9 dB * exp(0.26 * brightness - 0.01 * swell1 + 0.02 * flutter1 + 0.03 * flutter2)  # 2180 Hz
      - -29.5 dB * exp(0.31 * brightness + 0.01 * swell1 + 0.03 * flutter1 + 0.05 * flutter2)  # 2535 Hz
      - -36.6 dB * exp(0.36 * brightness + 0.16 * swell1 + 0.08 * flutter1 + 0.06 * flutter2)  # 2942 Hz
      - -37.5 dB * exp(0.41 * brightness + 0.17 * swell1 - 0.15 * flutter1 + 0.08 * flutter2)  # 3409 Hz
      - -30.5 dB * exp(0.46 * brightness + 0.06 * flutter1 - 0.01 * flutter2)  # 3945 Hz
      - -39 dB * exp(0.51 * brightness - 0.08 * swell1 + 0.11 * flutter1 - 0.05 * flutter2)  # 4560 Hz
      - -38.7 dB * exp(0.55 * brightness - 0.09 * swell1 + 0.01 * flutter1 - 0.27 * flutter2)  # 5266 Hz
      - -37.6 dB * exp(0.6 * brightness - 0.19 * swell1 + 0.06 * flutter1 + 0.05 * flutter2)  # 6075 Hz
      - -34.9 dB * exp(0.65 * brightness + 0.02 * swell1 + 0.04 * flutter1 + 0.1 * flutter2)  # 7004 Hz
      - -63.2 dB * exp(0.7 * brightness - 0.13 * swell1 + 0.14 * flutter1 - 0.01 * flutter2)  # 8070 Hz
      - -119.6 dB * exp(0.74 * brightness - 0.01 * flutter1)  # 9293 Hz
      - -117.9 dB * exp(0.79 * brightness - 0.01 * flutter1)  # 10695 Hz
      - -117.3 dB * exp(0.84 * brightness)  # 12305 Hz
      - -117.3 dB * exp(0.88 * brightness)  # 14152 Hz
      - -117.3 dB * exp(0.93 * brightness - 0.01 * flutter1)  # 16270 Hz
      - -117.3 dB * exp(0.98 * brightness)  # 18701 Hz
  patter:
    type: noisy_impacts
    rate: 50 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1.2
    decay_range: 1.6
    attack: 5.72 ms
    width: 0.7
    gain: impacts * exp(0.58 * brightness - 0.14 * swell1 + 0.03 * flutter1 - 0.12 * flutter2)
    pitch: 2 ^ (0.5 * brightness)
    ripple: 10.4 dB
    bands:
      - {freq: 56.7 Hz, decay: 480 ms, gain: -13.3 dB}
      - {freq: 147 Hz, decay: 480 ms, gain: -11.1 dB}
      - {freq: 266 Hz, decay: 290 ms, gain: -14.3 dB}
      - {freq: 422 Hz, decay: 164 ms, gain: -11.7 dB}
      - {freq: 628 Hz, decay: 100 ms, gain: -6.3 dB}
      - {freq: 900 Hz, decay: 64.3 ms, gain: -4.6 dB}
      - {freq: 1257 Hz, decay: 42.6 ms, gain: -6.7 dB}
      - {freq: 1727 Hz, decay: 28.7 ms, gain: 0 dB}
      - {freq: 2345 Hz, decay: 19.7 ms, gain: 8.6 dB}
      - {freq: 3160 Hz, decay: 13.6 ms, gain: 11.2 dB}
      - {freq: 4232 Hz, decay: 9.5 ms, gain: 14.4 dB}
      - {freq: 5643 Hz, decay: 6.66 ms, gain: 19.3 dB}
      - {freq: 7501 Hz, decay: 4.68 ms, gain: -14 dB}
      - {freq: 9946 Hz, decay: 3.31 ms, gain: -64.7 dB}
      - {freq: 13165 Hz, decay: 2.82 ms, gain: -64.3 dB}
      - {freq: 17402 Hz, decay: 2.82 ms, gain: -64.3 dB}
  rings250:
    type: chirped_impacts
    rate: 197 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 2.83 ms
    width: 0.7
    gain: -24.4 dB * impacts * exp(-0.35 * brightness + 0.11 * swell1 + 0.03 * flutter1 - 0.01 * flutter2)
    freq: 354 Hz
    pitch_range: 6 st
    gain_tilt: 1.6
    decay: 122 ms
    rise: 0.17
    rise_range: 2
  rings500:
    type: chirped_impacts
    rate: 151 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 1.41 ms
    width: 0.7
    gain: -15.4 dB * impacts * exp(-0.12 * brightness + 0.03 * swell1 + 0.01 * flutter1 - 0.06 * flutter2)
    freq: 707 Hz
    pitch_range: 6 st
    gain_tilt: 0.9
    decay: 74.8 ms
    rise: 0.19
    rise_range: 2
  rings1000:
    type: chirped_impacts
    rate: 522 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 0.707 ms
    width: 0.7
    gain: -18.4 dB * impacts * exp(0.12 * brightness + 0.01 * swell1 - 0.02 * flutter1)
    freq: 1414 Hz
    pitch_range: 6 st
    gain_tilt: -0.4
    decay: 46 ms
    rise: 0.21
    rise_range: 2
  rings2000:
    type: chirped_impacts
    rate: 1687 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 0.354 ms
    width: 0.7
    gain: -25 dB * impacts * exp(0.35 * brightness + 0.12 * swell1 + 0.07 * flutter1 + 0.05 * flutter2)
    freq: 2828 Hz
    pitch_range: 6 st
    gain_tilt: -1.3
    decay: 14.2 ms
    rise: 0.23
    rise_range: 2
  rings4000:
    type: chirped_impacts
    rate: 5453 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 0.177 ms
    width: 0.7
    gain: -24.9 dB * impacts * exp(0.58 * brightness - 0.14 * swell1 + 0.03 * flutter1 - 0.12 * flutter2)
    freq: 5657 Hz
    pitch_range: 6 st
    gain_tilt: -1.1
    decay: 4.4 ms
    rise: 0.25
    rise_range: 2
  # Noise is unrelated to its own past, which therefore widens it.
  side: {type: delay, in: 0.56 * bands, time: 90 ms}
  mix:
    type: limiter
    left: bands + side + 1.49 * (patter.left + rings250.left + rings500.left + rings1000.left + rings2000.left + rings4000.left)
    right: bands - side + 1.49 * (patter.right + rings250.right + rings500.right + rings1000.right + rings2000.right + rings4000.right)
outputs:
  left: mix.left
  right: mix.right
layout:
  swell1_lfo: [0, 0]
  swell1: [240, 0]
  flutter1_lfo: [0, 160]
  flutter1: [240, 280]
  flutter2_lfo: [0, 320]
  flutter2: [240, 560]
  air: [240, 840]
  bands: [480, 0]
  patter: [480, 280]
  rings250: [480, 560]
  rings500: [480, 840]
  rings1000: [480, 1120]
  rings2000: [480, 1400]
  rings4000: [480, 1680]
  side: [720, 0]
  mix: [960, 0]
