# A syrinx gives a nearly pure tone, whose pitch follows muscles fast enough to sweep an octave in
# 30 ms. A bird keeps its register, draws a motif for each phrase, and changes it every few syllables.
thrum: 1
name: Songbird
about: One bird that sings phrases.
tags: [part, bird]
category: BIRDSong
inputs:
  phrases: {default: 0.3, min: 0.02, max: 1, about: Phrases a second}
  pitch: {default: 3600, min: 1000, max: 8000, about: The usual pitch of its kind in Hz}
  trill: {default: 0.4, min: 0, max: 1, about: From slow whistles to fast trills}
nodes:
  register: {type: random, distribution: log, min: 0.8, max: 1.25}
  breath: {type: clock, rate: phrases * register, jitter: 0.9, spread: 0.5}
  lead: {type: random, trigger: breath, min: 0, max: 1.2 s}
  phrase: {type: trigger_delay, trigger: breath, time: lead}
  motifs: {type: random, trigger: phrase, min: 1.5, max: 4.5}
  motif: {type: clock, trigger: phrase, count: motifs, rate: 2.4 Hz, jitter: 0.2, spread: 0.4}
  pace: {type: random, trigger: motif, distribution: log, min: 4 + 5 * trill, max: 9 + 20 * trill}
  centre: {type: random, trigger: motif, min: -0.35, max: 0.35}
  sweep: {type: random, trigger: motif, min: -0.9, max: 0.6}
  arch: {type: random, trigger: motif, min: -0.25, max: 0.45}
  buzz: {type: random, trigger: motif, min: -0.1, max: 0.07}
  syllable: {type: clock, trigger: motif, count: 0.33 * pace, rate: pace, jitter: 0.08, spread: 0.3}
  along: {type: curve, trigger: syllable, speed: pace, points: [[0, 0], [0.65, 1]]}
  pressure: {type: envelope, trigger: syllable, attack: 0.2 / pace, hold: 0.25 / pace, decay: 0.45 / pace}
  quaver: {type: lfo, shape: random, rate: 70 Hz}
  flutter: {type: lfo, rate: 85 Hz * register}
  syrinx:
    type: oscillator
    freq: pitch * register * 2 ^ (centre + sweep * (along - 0.5) + 4 * arch * along * (1 - along) + 0.025 * quaver + max(buzz, 0) * flutter)
    gain: pressure ^ 1.5 * (1 + 0.3 * quaver)
outputs:
  out: syrinx * (1 + 0.04 * syrinx)
layout:
  phrases: [0, 440]
  pitch: [1920, 480]
  trill: [1200, 560]
  register: [0, 500]
  breath: [240, 390]
  lead: [480, 390]
  phrase: [720, 400]
  motifs: [960, 390]
  motif: [1200, 360]
  pace: [1440, 590]
  centre: [1920, 0]
  sweep: [1920, 120]
  arch: [1920, 240]
  buzz: [1920, 360]
  syllable: [1680, 560]
  along: [1920, 760]
  pressure: [1920, 880]
  quaver: [1920, 540]
  flutter: [1920, 660]
  syrinx: [2160, 460]
  outputs.out: [2400, 480]
