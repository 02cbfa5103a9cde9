# A wood fire has three sources. Unsteady heat release in the flames is a monopole that roars at
# low frequencies, and a flame of diameter D metres puffs about 1.5 / sqrt(D) times a second. Steam
# and gas jet out of the wood's pores and hiss. Sealed cells burst: small bursts far outnumber large
# ones, one sets off its neighbours, and the largest split the log, which rings.
thrum: 1
name: Fire
about: A wood fire that roars, hisses and crackles.
tags: [fire, crackle, campfire, nature, ambience, loop]
category: FIREBurn
inputs:
  size: {default: 0.4, min: 0, max: 1, about: From embers to a bonfire}
  crackle: {default: 0.5, min: 0, max: 1, about: How often the wood snaps}
  moisture: {default: 0.4, min: 0, max: 1, about: Wet wood hisses and sizzles}
  draught: {default: 0.3, min: 0, max: 1, about: How much moving air fans the flames}
presets:
  Embers: {size: 0, crackle: 0.3, moisture: 0, draught: 0}
  Green wood: {size: 0.3, crackle: 0.8, moisture: 1}
  Bonfire: {size: 1, crackle: 0.9, draught: 1}
nodes:
  gust: {type: lfo, shape: random, rate: 0.6 Hz}
  puff: {type: lfo, shape: random, rate: 2 * 1.5 / (0.1 + 1.9 * size ^ 2) ^ 0.5}
  jet: {type: lfo, shape: random, rate: 7 Hz}
  heat: {type: smoother, in: (0.3 + 1.75 * size) * exp(0.8 * draught * gust)}

  gas: {type: noise, gain: heat * exp((0.2 + 0.6 * draught) * puff)}
  roar: {type: filter, in: gas, mode: lowpass, freq: 80 + 40 * heat, q: 0.9}
  flames: {type: filter, in: gas, mode: lowpass, freq: 600 + 900 * heat, q: 0.3}

  steam: {type: noise, gain: (0.2 + 2 * moisture) * exp(0.3 * jet)}
  hiss: {type: filter, in: steam, mode: bandpass, freq: 9 kHz, q: 1}
  sizzle:
    type: noisy_impacts
    rate: (200 + 1500 * moisture) * heat * exp(jet)
    gain: -16 dB
    gain_range: 24 dB
    gain_skew: 1.6
    decay_range: 2
    ripple: 6 dB
    width: 0.6
    bands:
      - {freq: 1500 Hz, decay: 4 ms, gain: -12 dB}
      - {freq: 10 kHz, decay: 3 ms}
      - {freq: 16 kHz, decay: 3 ms, gain: -5 dB}

  burst: {type: clock, mode: poisson, rate: 26 * crackle * heat}
  force: {type: random, trigger: burst, distribution: exponential, min: 0, max: 1}
  snaps:
    type: noisy_impacts
    trigger: burst * 0.05 * 14 ^ force
    count: 1 + 5 * force
    burst: 120 ms
    gain_range: 20 dB
    gain_skew: 0.5
    pitch_range: 7 st
    decay_range: 2
    ripple: 6 dB
    width: 0.7
    bands:
      - {freq: 400 Hz, decay: 12 ms, gain: -9 dB}
      - {freq: 2500 Hz, decay: 6 ms}
      - {freq: 12 kHz, decay: 4 ms}
  split: {type: clock, mode: poisson, rate: 1.5 * crackle * heat, spread: 0.8}
  crack:
    type: noisy_impacts
    trigger: split
    gain: -7 dB
    pitch_range: 5 st
    ripple: 8 dB
    width: 0.3
    bands:
      - {freq: 300 Hz, decay: 40 ms, gain: -16 dB}
      - {freq: 1800 Hz, decay: 14 ms, gain: -2 dB}
      - {freq: 10 kHz, decay: 7 ms}
  log:
    type: modal_impacts
    trigger: split
    gain: -38 dB
    pitch_range: 7 st
    detune: 2 st
    ripple: 6 dB
    modes: [{freq: 620 Hz, decay: 25 ms}, {freq: 1500 Hz, decay: 18 ms}, {freq: 2900 Hz, decay: 12 ms}]

  hearth:
    type: reverb
    in: sizzle + snaps + crack + log + 0.005 * hiss + 0.004 * flames
    size: 0.15
    decay: 0.2 s
    damping: 0.1
    mix: 1
  mix:
    type: limiter
    in: 5.59 * (0.1 * roar + 0.7 * log + 0.007 * hiss + 0.003 * flames)
    left: 5.59 * (sizzle.left + snaps.left + crack.left + 0.4 * hearth.left)
    right: 5.59 * (sizzle.right + snaps.right + crack.right + 0.4 * hearth.right)
    ceiling: -2 dB
    release: 5 ms
outputs:
  left: mix.left
  right: mix.right
layout:
  gust: [0, 0]
  heat: [240, 0]
  puff: [480, 0]
  jet: [480, 240]
  burst: [480, 480]
  gas: [720, 0]
  steam: [720, 240]
  force: [720, 480]
  split: [720, 720]
  flames: [960, 0]
  hiss: [960, 240]
  sizzle: [960, 480]
  snaps: [960, 960]
  crack: [960, 1440]
  log: [960, 1920]
  roar: [1200, 0]
  hearth: [1200, 240]
  mix: [1440, 0]
