# Each bounce is lower than the last, so they come faster and softer until the coin lies still.
thrum: 1
name: Bouncing coin
about: One voice of foley/coins. Each voice is a different coin.
tags: [part, coin]
category: OBJCoin
inputs:
  drop: {type: trigger, about: It lands}
  size: {default: 1, min: 0.6, max: 1.6, about: Larger rings lower}
  bounce: {default: 0.5, min: 0, max: 1, about: From cloth to stone}
nodes:
  mint: {type: random, trigger: drop, distribution: log, min: -6 st, max: 5 st}
  height: {type: random, trigger: drop, min: 0.7, max: 1.3}
  energy: {type: envelope, trigger: drop, attack: 0, decay: (0.4 s + 2.2 s * bounce) * height}
  haste:
    type: curve
    trigger: drop
    speed: 1 / (0.15 + 0.9 * bounce) / height
    points: [[0, 1], [1, 7, 2.5]]
  bounces:
    type: clock
    trigger: drop
    count: 2 + 16 * bounce
    rate: 8 * haste / height
    jitter: 0.4
    spread: 0.5
  taps: {type: impulse, trigger: bounces, gain: energy ^ 0.8}
  disc:
    type: resonator_bank
    in: taps
    pitch: mint / size
    stretch: 0.15 + 0.7 * bounce
    freq_spread: 7 %
    gain_spread: 40 %
    modes:
      - [3900, 0.3, 0.35]
      - [3940, 0.3, 0.3]
      - [6500, 0.35, -0.7]
      - [8900, 0.35, 0.8]
      - [9020, 0.3, 0.4]
      - [13700, 0.2, -0.6]
      - [15300, 0.15, 0.5]
  table:
    type: noisy_impacts
    trigger: bounces * energy ^ 0.8
    gain: 4
    voices: 8
    bands: [[700 Hz, 45 ms, 0.5], [8 kHz, 30 ms, 1]]
outputs:
  out: disc + table
layout:
  drop: [0, 200]
  size: [960, 350]
  bounce: [240, 270]
  mint: [960, 210]
  height: [240, 150]
  energy: [720, 210]
  haste: [480, 130]
  bounces: [720, 10]
  taps: [960, 100]
  disc: [1200, 200]
  table: [1200, 0]
  outputs.out: [1440, 120]
