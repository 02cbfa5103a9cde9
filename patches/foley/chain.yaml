# A link is a thick ring, whose bending modes lie near 1, 2.8 and 5.4 times the lowest, each split in
# two because the link is oval. Its neighbours damp it. Links knock in clumps as the slack is taken up.
thrum: 1
name: Chain
about: A chain is shaken, dragged or dropped.
tags: [chain, rattle, metal, links, dungeon, jingle, foley]
category: CHAINMvmt
inputs:
  move: {type: trigger, about: Moves it; the velocity sets the level}
  length: {default: 1 s, min: 0.15 s, max: 3 s, about: How long it moves}
  size: {default: 1, min: 0.4, max: 3, about: From a necklace to an anchor's chain}
  drag: {default: 0.3, min: 0, max: 1, about: From hanging free to dragged over stone}
presets:
  Necklace: {length: 0.6 s, size: 0.4, drag: 0}
  Shackles: {length: 0.3 s, size: 1.3, drag: 0.4}
  Anchor: {length: 3 s, size: 3, drag: 1}
nodes:
  pull: {type: envelope, trigger: move, attack: 25 ms, hold: 0.7 * length, decay: 0.4 s + 0.6 * length}
  clumps: {type: lfo, shape: random, rate: 13 Hz / size ^ 0.5}
  links:
    type: modal_impacts
    trigger: move
    count: 3
    rate: 130 / size ^ 0.6 * pull ^ 0.5 * 2 ^ (2 * clumps)
    gain: 0.07 * (0.002 + pull) ^ 0.6 * (1 + 0.4 * clumps)
    gain_range: 22 dB
    pitch: size ^ -0.8
    pitch_range: 5 st
    stretch: (0.75 - 0.4 * drag) * size ^ 0.5
    decay_range: 1.8
    detune: 1.06
    ripple: 7 dB
    modes: [[1850, 0.1, 0.4], [2400, 0.1, -0.6], [5200, 0.12, 1], [6100, 0.1, -0.9], [9900, 0.08, 0.8], [11200, 0.06, -0.6]]
  contacts:
    type: noisy_impacts
    rate: 110 / size ^ 0.6 * pull ^ 0.5 * 2 ^ (2 * clumps)
    gain: (0.45 + 0.4 * drag) * pull ^ 0.5 * (1 + 0.4 * clumps)
    gain_range: 20 dB
    pitch: size ^ -0.7
    ripple: 8 dB
    bands: [[500 Hz, 50 ms, 0.5], [2.5 kHz, 50 ms, 0.7], [8 kHz, 60 ms, 1], [15 kHz, 40 ms, 0.5]]
  grit: {type: noise, color: velvet, density: 1800 Hz, gain: 0.3 * drag * pull * (1 + 0.7 * clumps)}
  stone: {type: filter, in: grit, mode: bandpass, freq: 1.6 kHz / size ^ 0.6, q: 0.6}
  room: {type: reverb, in: links + contacts + stone, size: 0.4, decay: 0.3 s, damping: 0.2, mix: 0.15}
  level: {type: limiter, in: room * -5.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  move: [0, 230]
  length: [0, 290]
  size: [0, 350]
  drag: [240, 350]
  pull: [240, 220]
  clumps: [240, 420]
  links: [720, 0]
  contacts: [720, 350]
  grit: [480, 420]
  stone: [720, 600]
  room: [960, 330]
  level: [1200, 330]
  outputs.out: [1440, 400]
