# At each beat the escapement unlocks, pushes the pendulum or balance, and drops on to the other
# pallet: three knocks within some 40 ms. The two pallets differ, which makes the tick and the tock.
thrum: 1
name: Clock
about: A mechanical clock that ticks.
tags: [clock, tick, watch, timer, clockwork, machine, loop]
category: CLOCKTick
inputs:
  rate: {default: 2, min: 0.5, max: 6, unit: Hz, about: Ticks a second}
  size: {default: 1, min: 0.4, max: 2, about: From a pocket watch to a longcase clock}
  wear: {default: 0.3, min: 0, max: 1, about: How loose the works are and how far out of beat}
  room: {default: 0.2, min: 0, max: 1, about: From close up to an empty hall}
presets:
  Pocket watch: {rate: 5, size: 0.4, wear: 0.1, room: 0}
  Longcase: {rate: 1, size: 2, room: 0.8}
  Kitchen timer: {rate: 4, size: 0.7, wear: 1, room: 0.2}
nodes:
  beat: {type: clock, rate: rate, jitter: 0.01 * wear, spread: 0.15 + 0.2 * wear}
  unlock: {type: trigger_delay, trigger: beat, time: "0.07 * wear / rate * mod(beat.index, 2)"}
  slack: {type: random, trigger: beat, min: 0.85, max: 1.15}
  push: {type: trigger_delay, trigger: unlock, time: 19 ms * size * slack}
  drop: {type: trigger_delay, trigger: unlock, time: 42 ms * size * slack}
  pallet:
    type: noisy_impacts
    trigger: unlock * 0.9 + push * 0.6 + drop
    count: 1 + 3 * wear
    burst: 60 ms
    gain_range: 4 dB
    pitch: (1 - 0.2 * mod(beat.index, 2)) / size ^ 0.6
    ripple: 3 dB
    bands: [[400 Hz, 60 ms, 0.25], [1.5 kHz, 50 ms, 0.5], [3.5 kHz, 45 ms, 1], [7 kHz, 35 ms, 0.5], [13 kHz, 25 ms, 0.12]]
  case:
    type: resonator_bank
    in: pallet
    pitch: (1 - 0.06 * mod(beat.index, 2)) / size ^ 0.8
    stretch: 0.5 * size ^ 0.5
    freq_spread: 3 %
    modes: [[410, 0.12, 0.012], [690, 0.1, -0.02], [1130, 0.12, 0.03], [1570, 0.1, -0.03], [2240, 0.15, 0.025], [2910, 0.2, -0.02], [3720, 0.25, 0.012], [5150, 0.2, -0.01]]
  wheels: {type: noise, color: pink, gain: 0.0015}
  walls: {type: reverb, in: wheels + pallet + 0.15 * case, size: 0.25 + 0.6 * room, decay: 0.2 s + 0.7 s * room, mix: 0.02 + 0.5 * room ^ 2}
  level: {type: limiter, in: walls * 5 dB, ceiling: -1 dB, lookahead: 0.5 ms, release: 5 ms}
outputs:
  out: level
layout:
  rate: [0, 250]
  size: [480, 80]
  wear: [0, 190]
  room: [1200, 180]
  beat: [240, 130]
  unlock: [480, 260]
  slack: [480, 140]
  push: [720, 110]
  drop: [720, 210]
  pallet: [960, 70]
  case: [1200, 0]
  wheels: [1200, 240]
  walls: [1440, 110]
  level: [1680, 90]
  outputs.out: [1920, 170]
