thrum: 1
name: Tom
about: A tom-tom whose pitch sinks as the head relaxes.
tags: [drum, tom, percussion]
category: MUSCPerc
inputs:
  hit: {type: trigger, note: 45, about: Strikes it; the velocity sets the level}
  tune: {default: 113 Hz, min: 65 Hz, max: 220 Hz, about: From a floor tom to a small rack tom}
  ring: {default: 1.6 s, min: 0.3 s, max: 3 s, about: How long it rings}
  bend: {default: 0.5, min: 0, max: 1, about: How sharp a hard hit starts}
presets:
  Floor: {tune: 68 Hz, ring: 2.4 s, bend: 0.3}
  Rack: {tune: 200 Hz, ring: 1.2 s}
  Damped: {tune: 125 Hz, ring: 0.35 s, bend: 1}
nodes:
  stick: {type: impulse, trigger: hit}
  tension: {type: envelope, trigger: hit, attack: 0, decay: 0.8 s}
  head:
    type: resonator_bank
    in: stick
    trigger: hit
    pitch: tune / 113 Hz * (1 + 0.5 * bend * tension)
    stretch: ring
    layers: 1  # one head, so every hit shares its tension
    decay_spread: 15 %
    gain_spread: 20 %
    modes:
      - {freq: 113, decay: 1, gain: 0.4}
      - {freq: 114, decay: 0.25, gain: 0.5}
      - {freq: 192, decay: 0.35, gain: -0.2}
      - {freq: 258, decay: 0.2, gain: 0.2}
      - {freq: 301, decay: 0.25, gain: -0.1}
      - {freq: 388, decay: 0.15, gain: 0.2}
      - {freq: 452, decay: 0.2, gain: -0.08}
      - {freq: 574, decay: 0.15, gain: 0.07}
      - {freq: 731, decay: 0.14, gain: -0.05}
      - {freq: 905, decay: 0.1, gain: 0.05}
  skin:
    type: noisy_impacts
    trigger: hit
    pitch: (tune / 113 Hz) ^ 0.5
    ripple: 3 dB
    bands:
      - [400 Hz, 550 ms, 0.7]
      - [1.5 kHz, 300 ms, 0.45]
      - [4 kHz, 90 ms, 0.55]
      - [12 kHz, 40 ms, 0.15]
  level: {type: limiter, in: (head + skin) * -10 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  hit: [0, 200]
  tune: [240, 80]
  ring: [240, 420]
  bend: [240, 360]
  stick: [240, 140]
  tension: [240, 230]
  head: [480, 200]
  skin: [480, 0]
  level: [720, 20]
  outputs.out: [960, 50]
