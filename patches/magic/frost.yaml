# Ice spreads as a thickening crackle under a cold whistle, and then splits. A crack in a sheet of ice
# chirps downwards, because its high bending waves travel faster than its low ones.
thrum: 1
name: Frost
about: A spell freezes something, and the ice cracks.
tags: [magic, spell, ice, frost, freeze, crystal, crack, fantasy]
category: MAGElem
inputs:
  cast: {type: trigger, about: Casts it; the velocity sets the level}
  size: {default: 1, min: 0.5, max: 2.2, about: From an icicle to a glacier}
  spread: {default: 0.8 s, min: 0.1 s, max: 1.8 s, about: How long the ice grows}
  shatter: {default: 0.6, min: 0, max: 1, about: How hard it breaks at the end}
presets:
  Ice shard: {size: 0.5, spread: 0.12 s, shatter: 1}
  Creeping frost: {size: 0.8, spread: 1.8 s, shatter: 0}
  Glacier: {size: 2.2, spread: 1.2 s, shatter: 1}
nodes:
  growth: {type: envelope, trigger: cast, attack: spread, decay: 0.9 s}
  split: {type: trigger_delay, trigger: cast * shatter, time: spread}
  strain: {type: lfo, shape: steps, rate: 23 Hz}
  crystals:
    type: noisy_impacts
    rate: 500 * growth * 2 ^ strain
    gain: 0.55 * growth ^ 0.5
    gain_range: 26 dB
    gain_skew: 1
    pitch: (1.3 - 0.5 * growth) / size ^ 0.7
    pitch_range: 8 st
    ripple: 9 dB
    bands: [[2 kHz, 14 ms, 0.6], [9 kHz, 18 ms, 1]]
  chill: {type: band_noise, freq: (6 kHz - 3 kHz * growth) / size ^ 0.7, bandwidth: 200 Hz, falloff: 5 kHz, gain: 0.2 * growth}
  sheet:
    type: chirped_impacts
    trigger: split
    count: 6
    burst: 0.7 s * size
    gain: 0.12
    gain_range: 14 dB
    freq: 3.2 kHz / size
    pitch_range: 9 st
    decay: 0.22 s * size
    rise: -0.95
  crack:
    type: noisy_impacts
    trigger: split
    count: 5
    burst: 0.2 s
    gain: 0.7
    gain_range: 10 dB
    pitch: 1 / size
    ripple: 6 dB
    bands: [[180 Hz, 0.25 s, 1.5], [1.5 kHz, 90 ms, 0.9], [10 kHz, 0.12 s, 0.5]]
  shards:
    type: modal_impacts
    trigger: split
    count: 45
    burst: 1.8 s
    gain: 0.06
    gain_range: 22 dB
    pitch: size ^ -0.7
    pitch_range: 9 st
    detune: 1.15
    modes: [[4100, 0.2, 1], [7300, 0.15, -0.8], [11000, 0.1, 0.6]]
  space: {type: reverb, in: crystals + chill + sheet + crack + shards, size: 1.2, decay: 1.6 s, damping: 0.05, mix: 0.3}
  level: {type: limiter, in: space * 2.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  cast: [0, 470]
  size: [240, 510]
  spread: [0, 530]
  shatter: [0, 600]
  growth: [240, 390]
  split: [240, 570]
  strain: [240, 270]
  crystals: [480, 0]
  chill: [480, 290]
  sheet: [480, 430]
  crack: [480, 720]
  shards: [480, 990]
  space: [720, 530]
  level: [960, 560]
  outputs.out: [1200, 650]
