# After Barahona-Ríos, "Deep Learning for the Synthesis of Sound Effects", section 4.5: white noise
# between a low-pass and a high-pass filter, and single drops. The intensity, swayed by a sine,
# moves both levels, the low-pass cutoff and the rate of the drops.
thrum: 1
name: Rain
about: The wash of distant rain, with single drops close by.
tags: [rain, weather, water, drip, nature, ambience, loop]
category: RAIN
inputs:
  intensity: {default: 0.5, min: 0, max: 1, about: From a drizzle to a downpour}
  drops: {default: 0.5, min: 0, max: 1, about: How close the single drops are}
  swell: {default: 0.3, min: 0, max: 1, about: How far the rain comes and goes}
presets:
  Drizzle: {intensity: 0.05, drops: 1, swell: 0}
  Passing shower: {intensity: 0.5, drops: 0.6, swell: 1}
  Downpour: {intensity: 1, drops: 0.1}
nodes:
  sway: {type: lfo, rate: 0.11 Hz}
  amount: {type: smoother, in: (0.1 + 0.9 * intensity) * (1 + 0.35 * swell * sway)}
  air: {type: noise}
  dull: {type: filter, in: air, mode: lowpass, freq: 1500 + 9000 * amount, q: 0.15}
  wash: {type: filter, in: dull, mode: highpass, freq: 60 Hz, q: 0.5}
  fall: {type: clock, mode: poisson, rate: 10 + 560 * amount}
  weight: {type: random, trigger: fall, distribution: exponential, min: 0.05, max: 1}
  drop: {type: patch, file: ../parts/drop.yaml, voices: 32, hit: fall * weight}
  level:
    type: limiter
    in: (0.28 * amount * wash + drops * (2.3 - 0.7 * amount) * drop) * 8 dB
    ceiling: -2 dB
outputs:
  out: level
layout:
  intensity: [0, 150]
  drops: [960, 130]
  swell: [0, 210]
  sway: [0, 280]
  amount: [240, 180]
  air: [480, 230]
  dull: [720, 200]
  wash: [960, 190]
  fall: [480, 70]
  weight: [720, 60]
  drop: [960, 0]
  level: [1200, 30]
  outputs.out: [1440, 60]
