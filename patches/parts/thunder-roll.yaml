# Sound from each bend of the channel arrives in its own time, so the roll comes in lumps. The
# later ones have come further, and the air has taken their highs.
thrum: 1
name: Roll of thunder
about: One voice of weather/thunder.
tags: [part, thunder]
category: THUN
inputs:
  strike: {type: trigger, about: Starts it}
  distance: {default: 0.4, min: 0, max: 1, about: From overhead to the horizon}
  length: {default: 8 s, min: 3 s, max: 15 s, about: How long it rolls}
  crackle: {default: 0.5, min: 0, max: 1, about: How much the front tears}
nodes:
  front:
    type: envelope
    trigger: strike
    attack: 15 ms + 0.7 s * distance ^ 2
    hold: 0.25 s
    decay: 0.6 * length
  roll:
    type: envelope
    trigger: strike
    attack: 0.3 s + distance
    hold: 0.2 * length
    decay: 1.8 * length
  peals: {type: lfo, shape: random, rate: 1.7 Hz}
  lumps: {type: lfo, shape: steps, rate: 7 Hz + 4 Hz * peals}
  swell:
    type: smoother
    in: front * 2 ^ lumps + 0.45 * roll * 2 ^ (1.3 * peals + 0.8 * lumps)
    rise: 30 ms
    fall: 0.6 s
  air: {type: noise, color: pink, gain: 0.45 * swell}
  claps:
    type: noisy_impacts
    rate: 28 * sqrt(sqrt(swell))
    gain: 4 * swell
    gain_range: 24 dB
    gain_skew: 0.5
    pitch_range: 7 st
    decay_range: 2
    attack: 2 ms + 30 ms * distance ^ 2
    bands: [[110 Hz, 500 ms, 1], [260 Hz, 350 ms, 0.8], [900 Hz, 200 ms, 0.25]]
  dull:
    type: filter
    in: air + claps
    freq: (300 Hz + 400 Hz * sqrt(swell)) * 4 ^ (0.4 - distance)
    q: 0.7
  rumble: {type: filter, in: dull, mode: highpass, freq: 55 Hz}
  tear:
    type: noisy_impacts
    rate: 70 * front * (1 + lumps)
    gain: 4 * crackle ^ 1.5 * front * sqrt(front) * (1 - 0.8 * distance) ^ 2.5
    gain_range: 22 dB
    pitch: 4 ^ -distance
    pitch_range: 8 st
    bands: [[300 Hz, 70 ms, 1], [1.5 kHz, 35 ms, 0.6], [5 kHz, 15 ms, 0.2]]
outputs:
  out: rumble + tear
layout:
  strike: [0, 80]
  distance: [0, 210]
  length: [0, 140]
  crackle: [960, 250]
  front: [240, 150]
  roll: [240, 0]
  peals: [0, 270]
  lumps: [240, 290]
  swell: [480, 150]
  air: [720, 0]
  claps: [720, 110]
  dull: [960, 70]
  rumble: [1200, 0]
  tear: [1200, 130]
  outputs.out: [1440, 70]
