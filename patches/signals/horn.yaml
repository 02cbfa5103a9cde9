# A diaphragm chops its own current, or the air behind it, and so makes sharp pulses. It takes a few
# cycles to reach its pitch. Horns come in pairs about a third apart, each with a flare that rings.
thrum: 1
name: Horn
about: A vehicle's horn, from a scooter to a ship.
tags: [horn, honk, car, truck, ship, vehicle, warning]
category: VEHHorn
inputs:
  honk: {type: trigger, about: Sounds it; the velocity sets the level}
  length: {default: 0.6 s, min: 0.08 s, max: 4 s, about: How long it is held}
  size: {default: 1, min: 0.7, max: 5, about: From a scooter to a ship}
  chord: {default: 0.7, min: 0, max: 1, about: The level of the second horn}
  street: {default: 0.4, min: 0, max: 1, about: From open country to between tall buildings}
presets:
  Scooter: {length: 0.18 s, size: 0.75, chord: 0}
  Lorry: {length: 1.2 s, size: 2.2, chord: 1}
  Ship: {length: 3 s, size: 5, chord: 0.3, street: 1}
nodes:
  thumb: {type: random, trigger: honk, min: 0.85, max: 1.15}
  supply: {type: random, trigger: honk, min: 0.992, max: 1.008}
  drive: {type: envelope, trigger: honk, attack: 12 ms * size ^ 1.5, hold: length * thumb, decay: 70 ms * size}
  settled: {type: smoother, in: drive > 0.05, rise: 90 ms * size, fall: 0.2 s}
  rattle: {type: lfo, shape: random, rate: 90 Hz}
  low:
    type: oscillator
    shape: square
    width: 0.11
    freq: 415 Hz / size * supply * (0.95 + 0.05 * settled + 0.004 * rattle)
  high:
    type: oscillator
    shape: square
    width: 0.14
    freq: 508 Hz / size / supply * (0.96 + 0.04 * settled - 0.003 * rattle)
    gain: chord
  hiss: {type: noise, gain: 0.05}
  mouth:
    type: filter
    in: (low + 0.78 + high + 0.72 * chord + hiss) * drive
    mode: highpass
    freq: 380 Hz / size
  flare: {type: filter, in: mouth, mode: peak, freq: 2.7 kHz / size ^ 0.8, q: 1.6, gain: 11 dB}
  grille: {type: filter, in: flare, freq: 4.5 kHz / size ^ 0.6}
  town: {type: reverb, in: grille, size: 1 + street, decay: 0.5 s + 2 s * street, damping: 0.6, mix: 0.05 + 0.35 * street}
  level: {type: limiter, in: town * -17.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  honk: [0, 130]
  length: [240, 230]
  size: [240, 290]
  chord: [720, 360]
  street: [1680, 200]
  thumb: [240, 110]
  supply: [720, 0]
  drive: [480, 190]
  settled: [720, 240]
  rattle: [720, 120]
  low: [960, 60]
  high: [960, 200]
  hiss: [960, 350]
  mouth: [1200, 230]
  flare: [1440, 220]
  grille: [1680, 260]
  town: [1920, 140]
  level: [2160, 140]
  outputs.out: [2400, 220]
