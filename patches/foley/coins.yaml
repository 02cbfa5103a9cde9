thrum: 1
name: Coins
about: Coins dropped on a table.
tags: [coin, money, metal, drop, bounce, jingle]
category: OBJCoin
inputs:
  drop: {type: trigger, about: Drops them; the velocity sets the level}
  count: {default: 3, min: 1, max: 10, about: How many fall}
  size: {default: 1, min: 0.6, max: 1.6, about: From pennies to doubloons}
  bounce: {default: 0.5, min: 0, max: 1, about: From on cloth to on stone}
presets:
  One penny: {count: 1, size: 0.7, bounce: 1}
  Small change: {count: 5, size: 0.9, bounce: 0.1}
  Treasure: {count: 10, size: 1.6, bounce: 0.7}
nodes:
  spill: {type: clock, trigger: drop, count: count, rate: 22, jitter: 1, spread: 0.4}
  coins:
    type: patch
    file: ../parts/coin.yaml
    voices: 16
    drop: spill
    size: size
    bounce: bounce
    latch: [size, bounce]
  # Between bounces the coins slide and rub, and the room holds their ring.
  jostle: {type: follower, in: coins, attack: 20 ms, release: 0.35 s}
  rims: {type: noise, color: velvet, density: 4 kHz, gain: 0.12 * jostle}
  slide: {type: filter, in: rims, mode: bandpass, freq: 6 kHz / size, q: 0.5}
  room: {type: reverb, in: coins + slide, size: 0.3, decay: 0.5 s, damping: 0.05, mix: 0.35}
  level: {type: limiter, in: room * count ^ -0.2 * -9 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  drop: [0, 200]
  count: [0, 140]
  size: [240, 10]
  bounce: [240, 70]
  spill: [240, 130]
  coins: [480, 30]
  jostle: [720, 50]
  rims: [960, 40]
  slide: [1200, 10]
  room: [1440, 0]
  level: [1680, 20]
  outputs.out: [1920, 90]
