# Made by `thrum fit atoms`, with its level set and its inputs described for the library.
thrum: 1
name: Stream
about: A stream that babbles over stones.
tags: [water, river, nature, ambience, loop]
category: WATRFlow
credit: Fitted to a recording by mystiscool (freesound.org/s/7138, CC BY).
inputs:
  bed: {default: 1, min: 0, max: 2, about: The rush of the water further off}
  brightness: {default: 0, min: -1, max: 1, about: Tilts the sound dull or bright}
  impacts: {default: 1, min: 0, max: 2, about: The level of the bubbles and splashes}
  density: {default: 1, min: 0, max: 4, about: How many bubbles and splashes there are}
  movement: {default: 1, min: 0, max: 2, about: How much the flow surges}
presets:
  Trickle: {bed: 0.1, impacts: 1.6, density: 0.2}
  Far river: {bed: 1.6, brightness: -1, impacts: 0.2}
  Weir: {bed: 1.6, brightness: 0.7, density: 3.5}
nodes:
  swell1_lfo: {type: lfo, shape: random, rate: 1.72 Hz}
  swell1:
    type: curve
    position: movement * swell1_lfo
    points:
      - {time: -2, value: -3.2}
      - {time: -1, value: -2.13}
      - {time: -0.68, value: -1.58}
      - {time: -0.39, value: -0.52}
      - {time: 0, value: 0.04}
      - {time: 0.39, value: 0.63}
      - {time: 0.68, value: 1.23}
      - {time: 0.86, value: 1.92}
      - {time: 1, value: 2.64}
      - {time: 2, value: 3.3}
  swell2_lfo: {type: lfo, shape: random, rate: 2.06 Hz}
  swell2:
    type: curve
    position: movement * swell2_lfo
    points:
      - {time: -2, value: -2.92}
      - {time: -1, value: -1.95}
      - {time: -0.68, value: -1.02}
      - {time: -0.39, value: -0.64}
      - {time: 0, value: -0.2}
      - {time: 0.39, value: 0.53}
      - {time: 0.68, value: 1.07}
      - {time: 0.86, value: 2.9}
      - {time: 1, value: 3.88}
      - {time: 2, value: 4.85}
  swell3_lfo: {type: lfo, shape: random, rate: 1.33 Hz}
  swell3:
    type: curve
    position: movement * swell3_lfo
    points:
      - {time: -2, value: -2.89}
      - {time: -1, value: -1.92}
      - {time: -0.68, value: -1.34}
      - {time: -0.39, value: -0.75}
      - {time: 0, value: -0.15}
      - {time: 0.39, value: 0.75}
      - {time: 0.68, value: 1.27}
      - {time: 0.86, value: 2.02}
      - {time: 1, value: 2.25}
      - {time: 2, value: 2.82}
  flutter1_lfo: {type: lfo, shape: random, rate: 14.1 Hz}
  flutter1:
    type: curve
    position: movement * flutter1_lfo
    points:
      - {time: -2, value: -2.83}
      - {time: -1, value: -1.89}
      - {time: -0.68, value: -1.11}
      - {time: -0.39, value: -0.69}
      - {time: 0, value: -0.18}
      - {time: 0.39, value: 0.59}
      - {time: 0.68, value: 1.2}
      - {time: 0.86, value: 2.37}
      - {time: 1, value: 3.63}
      - {time: 2, value: 4.53}
  flutter2_lfo: {type: lfo, shape: random, rate: 14.3 Hz}
  flutter2:
    type: curve
    position: movement * flutter2_lfo
    points:
      - {time: -2, value: -4.06}
      - {time: -1, value: -2.7}
      - {time: -0.68, value: -1.15}
      - {time: -0.39, value: -0.63}
      - {time: 0, value: 0.02}
      - {time: 0.39, value: 0.6}
      - {time: 0.68, value: 1.1}
      - {time: 0.86, value: 1.86}
      - {time: 1, value: 4.01}
      - {time: 2, value: 5.02}
  air: {type: noise, gain: bed}
  bands:
    type: filterbank
    in: air
    gains:
      - -26.4 dB * exp(-1.09 * brightness + 0.16 * swell1 - 0.06 * swell2 - 0.04 * swell3 + 0.27 * flutter1)  # 38.3 Hz
      - -19.6 dB * exp(-0.85 * brightness + 0.14 * swell1 + 0.06 * swell2 - 0.03 * swell3 + 0.11 * flutter1 + 0.04 * flutter2)  # 77.7 Hz
      - -21.9 dB * exp(-0.7 * brightness + 0.08 * swell1 + 0.09 * swell2 - 0.03 * swell3 + 0.13 * flutter1 + 0.06 * flutter2)  # 123 Hz
      - -21.7 dB * exp(-0.58 * brightness + 0.06 * swell1 + 0.12 * swell2 + 0.06 * flutter1 + 0.02 * flutter2)  # 175 Hz
      - -20.5 dB * exp(-0.48 * brightness + 0.01 * swell2 + 0.05 * swell3)  # 234 Hz
      - -19.2 dB * exp(-0.4 * brightness + 0.02 * swell1 + 0.04 * swell2 + 0.09 * swell3 - 0.02 * flutter1 + 0.01 * flutter2)  # 302 Hz
      - -17.6 dB * exp(-0.32 * brightness + 0.04 * swell2 + 0.02 * swell3 - 0.03 * flutter1 + 0.02 * flutter2)  # 381 Hz
      - -16.7 dB * exp(-0.25 * brightness + 0.06 * swell2 + 0.04 * swell3 - 0.02 * flutter1 - 0.02 * flutter2)  # 470 Hz
      - -15.2 dB * exp(-0.19 * brightness + 0.04 * swell1 + 0.05 * swell2 + 0.01 * swell3 + 0.02 * flutter1 + 0.01 * flutter2)  # 573 Hz
      - -14.1 dB * exp(-0.12 * brightness - 0.03 * swell1 + 0.04 * swell2 - 0.03 * flutter1 + 0.01 * flutter2)  # 692 Hz
      - -14.6 dB * exp(-0.06 * brightness + 0.02 * swell2 - 0.01 * flutter1)  # 827 Hz
      - -14.9 dB * exp(-0.01 * brightness + 0.01 * swell2 + 0.01 * swell3 + 0.01 * flutter1 - 0.01 * flutter2)  # 983 Hz
      - -14.1 dB * exp(0.05 * brightness + 0.01 * swell1 + 0.04 * swell2 + 0.01 * flutter1 + 0.02 * flutter2)  # 1161 Hz
      - -15 dB * exp(0.1 * brightness - 0.05 * swell1 - 0.01 * swell2 + 0.01 * swell3 + 0.02 * flutter2)  # 1366 Hz
      - -14.9 dB * exp(0.16 * brightness - 0.02 * swell1 + 0.03 * swell2 - 0.01 * flutter2)  # 1601 Hz
      - -17.1 dB * exp(0.21 * brightness - 0.01 * swell1 - 0.02 * swell2 - 0.01 * swell3 + 0.05 * flutter1 + 0.06 * flutter2)  # 1871 Hz
      - -19 dB * exp(0.26 * brightness - 0.04 * swell1 + 0.03 * swell2 - 0.06 * swell3 + 0.02 * flutter1 + 0.07 * flutter2)  # 2180 Hz
      - -23.1 dB * exp(0.31 * brightness - 0.03 * swell1 + 0.02 * swell2 + 0.01 * swell3 - 0.01 * flutter1 + 0.02 * flutter2)  # 2535 Hz
      - -26.6 dB * exp(0.36 * brightness - 0.02 * swell1 + 0.01 * swell2 - 0.03 * swell3 + 0.01 * flutter2)  # 2942 Hz
      - -31.4 dB * exp(0.41 * brightness - 0.01 * swell1 + 0.02 * swell2 - 0.04 * swell3 - 0.01 * flutter1)  # 3409 Hz
      - -30.6 dB * exp(0.46 * brightness + 0.01 * swell1 + 0.01 * swell2 - 0.01 * swell3 + 0.05 * flutter1 + 0.02 * flutter2)  # 3945 Hz
      - -32.4 dB * exp(0.51 * brightness + 0.03 * swell1 - 0.03 * swell2 - 0.01 * swell3 + 0.12 * flutter1 - 0.02 * flutter2)  # 4560 Hz
      - -26.2 dB * exp(0.55 * brightness + 0.08 * swell1 - 0.04 * swell2 + 0.16 * flutter1 - 0.05 * flutter2)  # 5266 Hz
      - -31.7 dB * exp(0.6 * brightness + 0.04 * swell1 - 0.03 * swell2 + 0.02 * swell3 + 0.05 * flutter1)  # 6075 Hz
      - -45.4 dB * exp(0.65 * brightness + 0.03 * swell1 - 0.02 * swell2 + 0.01 * flutter1)  # 7004 Hz
      - -35.2 dB * exp(0.7 * brightness - 0.04 * swell2 + 0.02 * swell3 - 0.08 * flutter2)  # 8070 Hz
      - -36.3 dB * exp(0.74 * brightness + 0.05 * swell1 - 0.05 * swell2 + 0.05 * swell3 + 0.03 * flutter1 - 0.13 * flutter2)  # 9293 Hz
      - -49 dB * exp(0.79 * brightness + 0.06 * swell1 - 0.04 * swell2 + 0.04 * swell3 - 0.01 * flutter1 - 0.05 * flutter2)  # 10695 Hz
      - -57.6 dB * exp(0.84 * brightness + 0.07 * swell1 - 0.01 * swell2 - 0.01 * swell3 + 0.02 * flutter1 + 0.01 * flutter2)  # 12305 Hz
      - -62.8 dB * exp(0.88 * brightness + 0.05 * swell1 - 0.02 * swell2 - 0.01 * swell3 - 0.02 * flutter1 + 0.02 * flutter2)  # 14152 Hz
      - -57.2 dB * exp(0.93 * brightness + 0.03 * swell1 - 0.01 * swell2 + 0.02 * flutter1 - 0.01 * flutter2)  # 16270 Hz
      - -69.9 dB * exp(0.98 * brightness - 0.02 * swell2 - 0.03 * swell3 + 0.05 * flutter2)  # 18701 Hz
  patter:
    type: noisy_impacts
    rate: 223 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1.2
    decay_range: 1.6
    attack: 0.24 ms
    width: 0.7
    gain: impacts * exp(0.58 * brightness + 0.06 * swell1 - 0.04 * swell2 + 0.01 * swell3 + 0.11 * flutter1 - 0.03 * flutter2)
    pitch: 2 ^ (0.5 * brightness)
    ripple: 8.5 dB
    bands:
      - {freq: 56.7 Hz, decay: 57.8 ms, gain: -19.9 dB}
      - {freq: 147 Hz, decay: 57.8 ms, gain: -15.5 dB}
      - {freq: 266 Hz, decay: 49.5 ms, gain: -15.5 dB}
      - {freq: 422 Hz, decay: 41.5 ms, gain: -13.5 dB}
      - {freq: 628 Hz, decay: 35.7 ms, gain: -10.4 dB}
      - {freq: 900 Hz, decay: 31.1 ms, gain: -8.9 dB}
      - {freq: 1257 Hz, decay: 27.4 ms, gain: -7.6 dB}
      - {freq: 1727 Hz, decay: 24.3 ms, gain: -7.8 dB}
      - {freq: 2345 Hz, decay: 21.6 ms, gain: -11.7 dB}
      - {freq: 3160 Hz, decay: 19.3 ms, gain: -17.1 dB}
      - {freq: 4232 Hz, decay: 17.2 ms, gain: -14.1 dB}
      - {freq: 5643 Hz, decay: 15.5 ms, gain: -9.8 dB}
      - {freq: 7501 Hz, decay: 13.9 ms, gain: -21.8 dB}
      - {freq: 9946 Hz, decay: 12.5 ms, gain: -22.3 dB}
      - {freq: 13165 Hz, decay: 11.9 ms, gain: -35.3 dB}
      - {freq: 17402 Hz, decay: 11.9 ms, gain: -42.4 dB}
  pops:
    type: noisy_impacts
    rate: 0.867 Hz * density
    gain_range: 6.5 dB
    gain_skew: 1.43
    decay_range: 1.6
    attack: 0 ms
    width: 0.7
    gain: impacts * exp(0.19 * brightness - 0.02 * swell1 + 0.01 * swell2 + 0.03 * flutter1 + 0.03 * flutter2)
    pitch: 2 ^ (0.5 * brightness)
    ripple: 3.5 dB
    bands:
      - {freq: 271 Hz, decay: 44.5 ms, gain: -6 dB}
      - {freq: 429 Hz, decay: 75.8 ms, gain: -9.8 dB}
      - {freq: 637 Hz, decay: 81.5 ms, gain: -6.5 dB}
      - {freq: 910 Hz, decay: 48.8 ms, gain: -4.5 dB}
      - {freq: 1271 Hz, decay: 13.9 ms, gain: -1.6 dB}
      - {freq: 1745 Hz, decay: 21.5 ms, gain: 6 dB}
      - {freq: 2370 Hz, decay: 13.9 ms, gain: 4.3 dB}
      - {freq: 3192 Hz, decay: 43.6 ms, gain: -14.7 dB}
      - {freq: 4274 Hz, decay: 59.4 ms, gain: -8.4 dB}
      - {freq: 5698 Hz, decay: 26 ms, gain: 0 dB}
      - {freq: 7574 Hz, decay: 20.1 ms, gain: -10.3 dB}
      - {freq: 10042 Hz, decay: 32.8 ms, gain: -17.2 dB}
      - {freq: 13292 Hz, decay: 29 ms, gain: -27.9 dB}
      - {freq: 17569 Hz, decay: 44.2 ms, gain: -37 dB}
  rings500:
    type: chirped_impacts
    rate: 98.6 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 1.41 ms
    width: 0.7
    gain: -16.1 dB * impacts * exp(-0.12 * brightness - 0.02 * swell1 + 0.04 * swell2 - 0.03 * flutter1 + 0.01 * flutter2)
    freq: 707 Hz
    pitch_range: 6 st
    gain_tilt: 0.8
    decay: 46 ms
    rise: -0.05
    rise_range: 2
  rings1000:
    type: chirped_impacts
    rate: 114 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 0.707 ms
    width: 0.7
    gain: -16 dB * impacts * exp(0.12 * brightness - 0.04 * swell1 + 0.01 * swell3 + 0.02 * flutter2)
    freq: 1414 Hz
    pitch_range: 6 st
    gain_tilt: 0
    decay: 30.3 ms
    rise: -0.03
    rise_range: 2
  rings2000:
    type: chirped_impacts
    rate: 131 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 0.354 ms
    width: 0.7
    gain: -18.1 dB * impacts * exp(0.35 * brightness - 0.03 * swell1 + 0.01 * swell2 - 0.02 * swell3 + 0.01 * flutter2)
    freq: 2828 Hz
    pitch_range: 6 st
    gain_tilt: -2
    decay: 15.2 ms
    rise: 0
    rise_range: 2
  rings4000:
    type: chirped_impacts
    rate: 182 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 0.177 ms
    width: 0.7
    gain: -18.5 dB * impacts * exp(0.58 * brightness + 0.06 * swell1 - 0.03 * swell2 + 0.01 * swell3 + 0.11 * flutter1 - 0.02 * flutter2)
    freq: 5657 Hz
    pitch_range: 6 st
    gain_tilt: -1.6
    decay: 7.58 ms
    rise: 0.03
    rise_range: 2
  rings8000:
    type: chirped_impacts
    rate: 253 Hz * density
    gain_range: 24.1 dB
    gain_skew: 1
    decay_range: 1.6
    attack: 0.0884 ms
    width: 0.7
    gain: -36 dB * impacts * exp(0.81 * brightness + 0.06 * swell1 - 0.03 * swell2 + 0.02 * swell3 - 0.03 * flutter2)
    freq: 11314 Hz
    pitch_range: 6 st
    gain_tilt: -2
    decay: 3.79 ms
    rise: 0.06
    rise_range: 2
  # Noise is unrelated to its own past, which therefore widens it.
  side: {type: delay, in: 0.56 * bands, time: 90 ms}
  mix:
    type: limiter
    left: 0.942 * (bands + side + 1.49 * (patter.left + pops.left + rings500.left + rings1000.left + rings2000.left + rings4000.left + rings8000.left))
    right: 0.942 * (bands - side + 1.49 * (patter.right + pops.right + rings500.right + rings1000.right + rings2000.right + rings4000.right + rings8000.right))
    ceiling: -2 dB
    release: 20 ms
outputs:
  left: mix.left
  right: mix.right
layout:
  swell1_lfo: [0, 0]
  swell2_lfo: [0, 240]
  swell3_lfo: [0, 480]
  flutter1_lfo: [0, 720]
  flutter2_lfo: [0, 960]
  swell1: [240, 0]
  swell2: [240, 240]
  swell3: [240, 480]
  flutter1: [240, 720]
  flutter2: [240, 960]
  air: [240, 1200]
  bands: [480, 0]
  patter: [720, 0]
  pops: [720, 480]
  rings500: [720, 960]
  rings1000: [720, 1440]
  rings2000: [720, 1920]
  rings4000: [720, 2400]
  rings8000: [720, 2880]
  side: [720, 3360]
  mix: [960, 0]
