# Stick and slip: the hinge lets go in a train of jerks, whose rate follows the speed of the door.
thrum: 1
name: Creak
about: A door swinging on a dry hinge, or a timber under strain.
tags: [door, creak, hinge, open, wood, horror]
category: DOORWood
inputs:
  push: {type: trigger, about: Starts the swing; the velocity sets the level}
  length: {default: 1.4 s, min: 0.3 s, max: 4 s, about: How long the swing takes}
  squeal: {default: 0.7, min: 0, max: 1, about: From a slow groan of single ticks to a squeal}
  size: {default: 1, min: 0.5, max: 2, about: From a cabinet to a castle gate}
presets:
  Cabinet: {length: 0.4 s, squeal: 1, size: 0.5}
  Haunted house: {length: 3.5 s, squeal: 0.4}
  Castle gate: {length: 4 s, squeal: 0.05, size: 2}
nodes:
  swing:
    type: envelope
    trigger: push
    attack: 0.1 * length
    hold: 0.75 * length
    decay: 0.4 * length
  arc:
    type: curve
    trigger: push
    speed: 1 / length
    points: [[0, 0.06], [0.35, 0.7, 1.5], [0.55, 1], [1.05, 0.05, -2]]
  hand: {type: lfo, shape: random, rate: 7 / length ^ 0.5}
  snags: {type: clock, trigger: push, count: 9 * length, rate: 7 Hz, mode: poisson}
  catch: {type: random, trigger: snags, min: -1, max: 1}
  tremor: {type: lfo, shape: random, rate: 35 Hz}
  slips:
    type: clock
    rate: 35 * 45 ^ squeal * arc * 2 ^ (0.6 * hand + 0.35 * catch + 0.07 * tremor)
    jitter: 0.015 + 0.3 * (1 - squeal * arc) ^ 4
    spread: 0.5
  jerks:
    type: impulse
    trigger: slips
    gain: swing * arc ^ 0.15 * (1 + 0.7 * tremor) * 2 ^ (0.8 * catch) * 3 ^ -squeal
  rub: {type: noise, gain: 0.002 * swing * arc ^ 0.5}
  timber:
    type: resonator_bank
    in: jerks + rub
    trigger: push
    pitch: size ^ -0.7
    damping: 2.2
    freq_spread: 5 %
    gain_spread: 40 %
    modes: [
      [185, 0.17, -0.75], [203, 0.15, 0.44], [229, 0.13, 0.51], [244, 0.13, -0.34],
      [257, 0.13, -0.70], [285, 0.089, -0.43], [310, 0.097, 0.93], [330, 0.086, -0.45],
      [372, 0.077, 0.67], [387, 0.09, -0.55], [429, 0.074, 0.75], [469, 0.083, 0.46],
      [506, 0.078, 0.46], [556, 0.057, 0.97], [610, 0.065, -1.01], [672, 0.06, -0.82],
      [696, 0.07, 1.31], [775, 0.047, -0.55], [844, 0.047, 1.27], [891, 0.055, 0.55],
      [948, 0.05, -1.53], [1101, 0.053, -1.04], [1140, 0.043, -1.03], [1239, 0.038, 1.67],
      [1400, 0.054, 1.37], [1488, 0.036, -1.40], [1602, 0.033, 0.56], [1776, 0.033, -0.85],
      [1831, 0.034, -0.60], [2084, 0.029, 0.70], [2210, 0.034, -0.72], [2353, 0.041, -1.62],
      [2657, 0.024, -0.64], [2939, 0.027, -0.77], [3034, 0.031, 0.98], [3391, 0.032, -1.46],
      [3598, 0.033, -1.63], [4027, 0.02, -1.08], [4366, 0.023, -0.53], [4577, 0.027, -0.77],
      [5184, 0.016, -0.80], [5560, 0.021, 0.31], [6046, 0.016, -0.60], [6626, 0.021, 0.34],
      [7001, 0.022, 0.41], [7776, 0.017, 0.36], [8511, 0.012, 0.29], [8755, 0.012, 0.23]]
  thin: {type: filter, in: timber, mode: highpass, freq: 400 Hz / size}
  panel: {type: reverb, in: thin, decay: 0.45 s, size: 0.25, mix: 0.2}
  level: {type: limiter, in: panel * -21 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  push: [0, 320]
  length: [0, 380]
  squeal: [480, 0]
  size: [960, 320]
  swing: [720, 290]
  arc: [480, 320]
  hand: [480, 440]
  snags: [240, 200]
  catch: [480, 190]
  tremor: [480, 60]
  slips: [720, 110]
  jerks: [960, 130]
  rub: [960, 240]
  timber: [1200, 200]
  thin: [1440, 210]
  panel: [1680, 120]
  level: [1920, 50]
  outputs.out: [2160, 80]
