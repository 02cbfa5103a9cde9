thrum: 1
name: Snare drum
about: A snare drum struck in the middle.
tags: [drum, snare, percussion]
category: MUSCPerc
credit: The head's modes were fitted to a recording by Lars Muldjord (DrumGizmo's MuldjordKit, CC BY 4.0).
inputs:
  hit: {type: trigger, note: 38, about: Strikes it; the velocity sets the level}
  tune: {default: 215 Hz, min: 140 Hz, max: 320 Hz, about: The pitch of the head}
  wires: {default: 0.6, min: 0, max: 1, about: From snares off to loose and sizzling}
  ring: {default: 1, min: 0.4, max: 3, about: From taped down to ringing}
presets:
  Piccolo: {tune: 310 Hz, wires: 0.7, ring: 0.6}
  Fat: {tune: 150 Hz, wires: 1, ring: 1.4}
  Snares off: {wires: 0, ring: 2.6}
nodes:
  stick: {type: impulse, trigger: hit}
  head:
    type: resonator_bank
    in: stick
    trigger: hit
    pitch: tune / 215 Hz
    stretch: ring
    freq_spread: 0.6 %
    decay_spread: 15 %
    gain_spread: 25 %
    modes:
      - {freq: 149, decay: 0.01886, gain: 0.317, phase: 1.957}
      - {freq: 195.3, decay: 0.2573, gain: 0.0784, phase: -1.869}
      - {freq: 215.2, decay: 0.1444, gain: 0.458, phase: -1.646}
      - {freq: 310.6, decay: 0.1557, gain: 0.09489, phase: -1.044}
      - {freq: 355.1, decay: 0.02212, gain: 0.2822, phase: 0.608}
      - {freq: 400.8, decay: 0.1441, gain: 0.06458, phase: 2.371}
      - {freq: 503.3, decay: 0.08602, gain: 0.1771, phase: 2.484}
      - {freq: 601.6, decay: 0.2052, gain: 0.05667, phase: 1.296}
      - {freq: 704.4, decay: 0.231, gain: 0.032, phase: 0.06}
      - {freq: 757.6, decay: 0.222, gain: 0.0378, phase: -3.11}
      - {freq: 929, decay: 0.0279, gain: 0.0975, phase: -2.19}
      - {freq: 1240, decay: 0.149, gain: 0.0313, phase: -3.05}
      - {freq: 1362, decay: 0.284, gain: 0.0157, phase: -1.64}
      - {freq: 1567, decay: 0.0368, gain: 0.0538, phase: 0.17}
  shell:
    type: modal_impacts
    trigger: hit
    gain: 0.006
    pitch: tune / 215 Hz
    stretch: ring
    ripple: 5 dB
    modes:
      - [289, 0.8, 1]
      - [563, 0.9, -1]
      - [815, 1.1, 1]
      - [968, 1.1, -1]
      - [1105, 0.8, 0.7]
      - [1730, 0.6, -0.6]
  crack:
    type: noisy_impacts
    trigger: hit
    gain: 0.3
    ripple: 3 dB
    bands: [[1 kHz, 40 ms, 1], [6 kHz, 20 ms, 0.5]]
  snares:
    type: noisy_impacts
    trigger: hit
    gain: 0.5 * wires ^ 0.7
    stretch: 0.6 + 0.7 * wires
    attack: 3 ms
    ripple: 2 dB
    bands:
      - [300 Hz, 250 ms, 0.7]
      - [1.8 kHz, 360 ms, 0.6]
      - [5 kHz, 320 ms, 0.35]
      - [13 kHz, 280 ms, 0.09]
  level:
    type: limiter
    in: (head + shell + crack + snares) * -1.5 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  hit: [0, 430]
  tune: [240, 530]
  wires: [240, 590]
  ring: [240, 660]
  stick: [240, 440]
  head: [480, 680]
  shell: [480, 200]
  crack: [480, 0]
  snares: [480, 440]
  level: [720, 250]
  outputs.out: [960, 270]
