# The motor turns some 450 times a second, and the fan's blades whine at a multiple of that. Blocking
# the nozzle unloads the fan, so the motor speeds up while the rush of air narrows to a hiss.
thrum: 1
name: Vacuum cleaner
about: A vacuum cleaner pushed over a floor.
tags: [vacuum, hoover, cleaner, appliance, motor, suction, machine, loop]
category: MACHAppl
inputs:
  power: {default: 0.8, min: 0, max: 1, about: 0 switches it off and it runs down}
  blockage: {default: 0.2, min: 0, max: 1, about: From an open nozzle to a choked one}
  strokes: {default: 0.4, min: 0, max: 1, about: How much it is pushed to and fro}
  size: {default: 1, min: 0.6, max: 1.6, about: From hand-held to industrial}
presets:
  Hand-held: {size: 0.6, power: 0.6, strokes: 0.1}
  Choked: {blockage: 1, power: 1, strokes: 0}
  Workshop: {size: 1.6, power: 1, blockage: 0, strokes: 0.9}
nodes:
  push: {type: lfo, shape: random, rate: 1.3 Hz}
  seal: {type: smoother, in: "clamp(blockage + 0.4 * strokes * push, 0, 1)", rise: 0.5 s}
  spin: {type: smoother, in: power ^ 0.5 * (1 + 0.22 * seal), rise: 1.5 s, fall: 5 s}
  flutter: {type: lfo, shape: random, rate: 25 Hz}
  shaft: {type: oscillator, shape: saw, freq: 490 Hz * spin / size * (1 + 0.002 * flutter)}
  hum: {type: filter, in: shaft, freq: 520 Hz / size}
  blades: {type: oscillator, freq: 3430 Hz * spin / size * (1 + 0.002 * flutter), gain: 0.02 + 0.01 * flutter}
  brushes: {type: oscillator, freq: 5880 Hz * spin / size * (1 + 0.002 * flutter), gain: 0.008}
  air: {type: noise, color: pink}
  rush: {type: filter, in: air * (1 - 0.45 * seal), mode: bandpass, freq: 950 Hz / size ^ 0.5, q: 0.5}
  hose: {type: comb, in: rush, freq: 104 Hz / size, decay: 30 ms, damping: 0.4}
  nozzle: {type: filter, in: air * (0.2 + seal), mode: bandpass, freq: 1.5 kHz + 3 kHz * seal, q: 1.5}
  room:
    type: reverb
    in: (0.8 * hum + 5 * (blades + brushes)) * spin + (1.6 * hose + 0.6 * nozzle) * spin ^ 2
    size: 0.3
    decay: 0.4 s
    mix: 0.35
  level: {type: limiter, in: room * -9 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  power: [240, 290]
  blockage: [0, 300]
  strokes: [0, 360]
  size: [480, 210]
  push: [0, 420]
  seal: [240, 350]
  spin: [480, 270]
  flutter: [480, 90]
  shaft: [720, 180]
  hum: [960, 120]
  blades: [960, 0]
  brushes: [960, 220]
  air: [480, 390]
  rush: [720, 300]
  hose: [960, 340]
  nozzle: [960, 480]
  room: [1200, 210]
  level: [1440, 210]
  outputs.out: [1680, 280]
