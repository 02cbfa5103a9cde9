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
  level: {type: limiter, in: coins * count ^ -0.2 * -12.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  drop: [0, 320]
  count: [0, 210]
  size: [240, 60]
  bounce: [240, 130]
  spill: [240, 190]
  coins: [480, 30]
  level: [720, 0]
  outputs.out: [960, 20]
