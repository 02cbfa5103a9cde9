# Slack vocal folds close unevenly, and the false folds flap over them at some 25 Hz. The tract's
# resonances fall with its length, and the first rises as the jaw opens.
thrum: 1
name: Growl
about: A creature growls, snarls or roars.
tags: [growl, roar, snarl, monster, creature, beast, animal, voice]
category: CREABeast
inputs:
  hit: {type: trigger, about: Starts it; the velocity sets the level}
  size: {default: 1, min: 0.5, max: 2.2, about: From a dog to a dragon}
  length: {default: 1.4 s, min: 0.3 s, max: 4 s, about: How long the breath lasts}
  anger: {default: 0.4, min: 0, max: 1, about: From a warning with the mouth shut to a roar}
  rasp: {default: 0.6, min: 0, max: 1, about: From a clear voice to a wet rattle}
presets:
  Guard dog: {size: 0.6, length: 2 s, anger: 0.1, rasp: 0.8}
  Lion: {size: 1.2, anger: 0.9, rasp: 0.5}
  Dragon: {size: 2.2, length: 3.2 s, anger: 1, rasp: 1}
nodes:
  lungs: {type: random, trigger: hit, min: 0.8, max: 1.2}
  mood: {type: random, trigger: hit, min: 0.85, max: 1.15}
  breath: {type: envelope, trigger: hit, attack: 0.2 * length, hold: 0.45 * length * lungs, decay: 0.7 * length}
  effort: {type: curve, trigger: hit, speed: 1 / length / lungs, points: [[0, 0.1], [0.35, 1, -2], [1.1, 0, 1]]}
  waver: {type: lfo, shape: random, rate: 6 Hz}
  flap: {type: clock, rate: (16 + 14 * effort + 4 * waver) / size ^ 0.5, jitter: 0.4, spread: 0.6}
  rattle: {type: envelope, trigger: flap, attack: 4 ms, decay: 110 ms * size ^ 0.5}
  jitter: {type: lfo, shape: random, rate: 110 Hz / size}
  folds:
    type: oscillator
    shape: saw
    freq: (95 + (45 + 170 * anger) * effort) * mood * (1 + 0.07 * waver + 0.3 * rasp * jitter) / size
  air: {type: noise}
  source:
    type: filter
    in: (folds + (1.3 + 3 * anger) * air * (1 + folds)) * breath * (1 + 0.3 * waver) * (1 - 0.8 * rasp + 2 * rasp * rattle)
    mode: highpass
    freq: 70 Hz / size
  chest: {type: filter, in: source, freq: 190 Hz / size ^ 0.5, q: 1.2}
  first: {type: filter, in: source, mode: bandpass, freq: (240 + (150 + 350 * anger) * effort + 40 * waver) / size ^ 0.8, q: 8}
  second: {type: filter, in: source, mode: bandpass, freq: (650 + (200 + 350 * anger) * effort + 80 * waver) / size ^ 0.8, q: 8}
  third: {type: filter, in: source, mode: bandpass, freq: (1650 - 100 * waver) / size ^ 0.8, q: 5}
  fourth: {type: filter, in: source, mode: bandpass, freq: 2600 / size ^ 0.8, q: 4}
  lips:
    type: filter
    in: 0.35 * chest + first - (0.8 + 0.6 * anger) * second + (0.3 + 0.9 * anger * effort) * (third - 0.7 * fourth)
    freq: (1.8 kHz + 3 kHz * anger) / size ^ 0.5
  space:
    type: reverb
    in: lips
    size: 0.6 * size
    decay: 0.6 s * size
    damping: 0.6
    mix: 0.2
  level: {type: limiter, in: space * -9 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  hit: [0, 200]
  size: [480, 360]
  length: [240, 100]
  anger: [720, 90]
  rasp: [720, 440]
  lungs: [240, 170]
  mood: [720, 320]
  breath: [960, 80]
  effort: [480, 120]
  waver: [480, 240]
  flap: [720, 150]
  rattle: [960, 210]
  jitter: [720, 510]
  folds: [960, 390]
  air: [960, 330]
  source: [1200, 290]
  chest: [1440, 410]
  first: [1440, 0]
  second: [1440, 140]
  third: [1440, 280]
  fourth: [1440, 530]
  lips: [1680, 270]
  space: [1920, 270]
  level: [2160, 260]
  outputs.out: [2400, 320]
