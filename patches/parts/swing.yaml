# Air sheds vortices at a rate in proportion to the speed, and their level climbs steeply with it.
thrum: 1
name: Swing
about: One voice of foley/whoosh.
tags: [part, whoosh]
category: WHSH
inputs:
  swing: {type: trigger, about: Starts it}
  length: {default: 0.4 s, min: 0.12 s, max: 2 s, about: How long it takes}
  size: {default: 1, min: 0.3, max: 3, about: Thicker is lower}
  whistle: {default: 0.3, min: 0, max: 1, about: How clear the pitch is}
nodes:
  haste: {type: random, trigger: swing, min: 0.88, max: 1.14}
  speed:
    type: curve
    trigger: swing
    speed: haste / length
    points: [[0, 0], [0.4, 0.85, 0.5], [0.5, 1, -2], [0.58, 0.8, 1.5], [1.2, 0, -2]]
  force: {type: envelope, trigger: swing, attack: 1 ms, hold: 1.4 * length, decay: 50 ms}
  eddies: {type: lfo, shape: random, rate: 45 Hz}
  air: {type: noise, color: pink, gain: force * speed ^ 2.5 * (1 + 0.25 * eddies)}
  tip:
    type: filter
    in: air
    mode: bandpass
    freq: (200 Hz + 900 Hz * speed) * haste / size
    q: 1.2 + 9 * whistle
  shaft:
    type: filter
    in: air
    mode: bandpass
    freq: (110 Hz + 330 Hz * speed) * haste / size ^ 0.7
    q: 1.5 + 2 * whistle
  rush:
    type: filter
    in: tip * (1 + 2 * whistle) + shaft + 0.06 * air
    freq: (1 kHz + 5 kHz * speed) / size ^ 0.5
    q: 0.5
outputs:
  out: rush
layout:
  swing: [0, 220]
  length: [240, 280]
  size: [720, 140]
  whistle: [720, 200]
  haste: [240, 160]
  speed: [480, 130]
  force: [480, 250]
  eddies: [480, 0]
  air: [720, 30]
  tip: [960, 0]
  shaft: [960, 150]
  rush: [1200, 80]
  outputs.out: [1440, 80]
