thrum: 1
name: Breaking glass
about: A pane cracks, bursts and falls in pieces.
tags: [glass, break, window, debris, destruction]
category: GLASBrk
inputs:
  hit: {type: trigger, about: Breaks it; the velocity sets the level}
  size: {default: 1, min: 0.5, max: 2, about: From a wine glass to a shop window}
  pieces: {default: 0.5, min: 0, max: 1, about: From a few shards to a shower}
  scatter: {default: 1 s, min: 0.3 s, max: 2.5 s, about: How long the pieces go on falling}
presets:
  Wine glass: {size: 0.5, pieces: 0.1, scatter: 0.4 s}
  Bottle: {size: 1.1, pieces: 0.3, scatter: 0.6 s}
  Shop window: {size: 2, pieces: 1, scatter: 2.5 s}
nodes:
  crack:
    type: noisy_impacts
    trigger: hit
    count: 6
    burst: 0.15 s
    gain: 0.5
    gain_range: 8 dB
    pitch: size ^ -0.5
    ripple: 6 dB
    bands:
      - [200 Hz, 120 ms, 0.8]
      - [1 kHz, 100 ms, 0.5]
      - [4.5 kHz, 260 ms, 0.7]
      - [13 kHz, 200 ms, 0.35]
  burst: {type: envelope, trigger: hit, attack: 2 ms, decay: 0.6 s}
  fall:
    type: envelope
    trigger: hit
    delay: 0.15 s * size ^ 0.5
    attack: 80 ms
    decay: 1.6 * scatter
  clumps: {type: lfo, shape: steps, rate: 17 Hz}
  shards:
    type: modal_impacts
    rate: (0.25 + 1.5 * pieces) * (500 * burst + 130 * fall ^ 0.6 * (1 + 0.9 * clumps))
    gain: 0.11 * (burst + 0.6 * fall) ^ 0.55
    attack: 0.2 ms
    gain_range: 24 dB
    pitch: size ^ -0.6
    pitch_range: 12 st
    decay_range: 2
    decay_tilt: -0.6
    detune: 1.2
    ripple: 6 dB
    modes: [[3600, 0.09, 0.8], [5900, 0.08, -1], [8600, 0.06, 0.9], [12000, 0.05, -0.7]]
  splinters:
    type: noisy_impacts
    rate: (200 + 700 * pieces) * (burst + 0.4 * fall) ^ 0.7 * (1 + 0.9 * clumps)
    gain: 0.4 * (burst + 0.6 * fall) ^ 0.6
    gain_range: 24 dB
    pitch_range: 8 st
    ripple: 8 dB
    bands: [[1.5 kHz, 40 ms, 0.4], [7 kHz, 45 ms, 0.9]]
  # Fragments too many and too small to be heard singly, and the room.
  dust: {type: noise, gain: (0.5 + pieces) * (0.1 * burst + 0.03 * fall * (1 + 0.5 * clumps))}
  wash: {type: filter, in: dust, mode: bandpass, freq: 5.5 kHz / size ^ 0.5, q: 0.45}
  room: {type: reverb, in: crack + shards + splinters + wash, size: 0.4, decay: 0.6 s, damping: 0.1, mix: 0.35}
  level:
    type: limiter
    in: room * 1.5 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  hit: [0, 340]
  size: [0, 470]
  pieces: [240, 630]
  scatter: [0, 410]
  crack: [720, 0]
  burst: [240, 510]
  fall: [240, 370]
  clumps: [240, 690]
  shards: [720, 270]
  splinters: [720, 620]
  dust: [480, 640]
  wash: [720, 870]
  room: [960, 440]
  level: [1200, 420]
  outputs.out: [1440, 490]
