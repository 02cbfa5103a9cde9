# Gas gathers with a rising rush, catches with a thump, and flies off as a fluttering flame that
# sheds sparks.
thrum: 1
name: Fireball
about: A spell gathers fire and hurls it.
tags: [magic, spell, fire, fireball, flame, whoosh, fantasy]
category: MAGElem
inputs:
  cast: {type: trigger, about: Casts it; the velocity sets the level}
  size: {default: 1, min: 0.5, max: 2.2, about: From a dart of flame to a meteor}
  charge: {default: 0.35 s, min: 0.03 s, max: 1.5 s, about: How long it gathers}
  flight: {default: 1.2 s, min: 0.3 s, max: 3 s, about: How long it is heard flying}
  sparks: {default: 0.5, min: 0, max: 1, about: From a clean flame to crackling pitch}
presets:
  Fire dart: {size: 0.5, charge: 0.05 s, flight: 0.4 s, sparks: 0.2}
  Meteor: {size: 2.2, charge: 1.2 s, flight: 3 s, sparks: 0.7}
  Embers: {size: 0.8, charge: 0.6 s, flight: 2 s, sparks: 1}
nodes:
  gather: {type: envelope, trigger: cast, attack: charge, decay: 0.2 s}
  ignite: {type: trigger_delay, trigger: cast, time: charge}
  flame: {type: envelope, trigger: ignite, attack: 70 ms * size, hold: 0.25 * flight, decay: 2 * flight}
  flicker: {type: lfo, shape: random, rate: (18 + 25 * flame) / size ^ 0.5}
  gas: {type: noise, color: pink}
  rush: {type: filter, in: gas * gather ^ 2, mode: bandpass, freq: (300 Hz + 2 kHz * gather ^ 2) / size ^ 0.5, q: 1.5}
  roar:
    type: filter
    in: gas * flame * (1 + 0.65 * flicker)
    freq: (180 Hz + 2.6 kHz * flame ^ 1.3) * (1 + 0.3 * flicker) / size ^ 0.7
    q: 0.9
  thump:
    type: noisy_impacts
    trigger: ignite
    gain: 3
    pitch: size ^ -0.6
    stretch: size
    attack: 12 ms
    bands: [[70 Hz, 0.6 s, 1], [300 Hz, 0.35 s, 0.3]]
  embers:
    type: noisy_impacts
    rate: (10 + 130 * sparks) * (flame + 0.4 * gather) ^ 0.4
    gain: 1.3 * sparks * (flame + 0.3 * gather) ^ 0.35
    gain_range: 28 dB
    gain_skew: 1
    pitch_range: 12 st
    ripple: 7 dB
    bands: [[1.2 kHz, 15 ms, 1], [9 kHz, 10 ms, 0.6]]
  space: {type: reverb, in: 2.5 * rush + 2 * roar + thump + embers, size: 1.2, decay: 1.3 s, mix: 0.2}
  level: {type: limiter, in: space * -8.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  cast: [0, 350]
  size: [240, 210]
  charge: [0, 410]
  flight: [240, 270]
  sparks: [720, 500]
  gather: [720, 380]
  ignite: [240, 330]
  flame: [480, 250]
  flicker: [720, 180]
  gas: [720, 300]
  rush: [960, 350]
  roar: [960, 0]
  thump: [960, 120]
  embers: [960, 490]
  space: [1200, 230]
  level: [1440, 220]
  outputs.out: [1680, 290]
