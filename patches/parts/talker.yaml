# Source and filter: the glottis buzzes at a pitch that falls through each phrase and lifts on
# stressed syllables, and three resonances of the vocal tract glide to a new vowel on each syllable.
# Between vowels the mouth closes, which lowers the first resonance, and some consonants hiss.
thrum: 1
name: Talker
about: One person who speaks no language.
tags: [part, voice]
category: CRWDWalla
inputs:
  pitch: {default: 120, min: 70, max: 300, about: The voice's usual pitch in Hz}
  pace: {default: 6, min: 2, max: 8, about: Syllables a second}
  effort: {default: 0.5, min: 0, max: 1, about: From a murmur to a raised voice}
nodes:
  breath: {type: clock, rate: 0.45 Hz, jitter: 0.9}
  words: {type: random, trigger: breath, min: 1, max: 2.1}
  lead: {type: random, min: 0, max: 0.8 s}
  phrase: {type: trigger_delay, trigger: breath, time: lead}
  syllable: {type: clock, trigger: phrase, count: words * pace, rate: pace, jitter: 0.7}
  stress: {type: random, trigger: syllable, min: 0, max: 1}
  consonant: {type: random, trigger: syllable, min: -1.2, max: 1}
  jaw: {type: random, trigger: syllable, min: -0.9, max: 0.9}
  tongue: {type: lfo, shape: random, rate: 1.5 * pace}
  tune: {type: lfo, shape: random, rate: 1.5 * pace}
  register: {type: random, trigger: phrase, min: 0.9, max: 1.25}
  open:
    type: envelope
    trigger: syllable * (0.35 + 0.65 * stress)
    delay: 20 ms + 50 ms * max(consonant, 0)
    attack: 25 ms
    hold: (0.1 + 0.4 * stress) / pace
    decay: 0.7 / pace
  air: {type: noise}
  glottis:
    type: oscillator
    shape: saw
    freq: pitch * register * (0.9 + 0.2 * effort) * (1 + (0.15 + 0.15 * effort) * tune + 0.1 * open - 0.02 * syllable.index + 0.08 * air)
    gain: open
  first:
    type: filter
    in: glottis
    mode: bandpass
    freq: (360 + (210 + 260 * jaw) * open * (2 - open)) * (pitch / 120) ^ 0.25
    q: 4
  second:
    type: filter
    in: glottis + 0.15 * air * open
    mode: bandpass
    freq: (1480 + (560 - 200 * jaw * open) * tongue) * (pitch / 120) ^ 0.25
    q: 9
  third: {type: filter, in: glottis + 0.3 * air * open, mode: bandpass, freq: 2700 + 300 * tongue, q: 9}
  friction: {type: envelope, trigger: "syllable * max(consonant, 0)", attack: 25 ms, hold: 30 ms, decay: 80 ms}
  hiss: {type: filter, in: air * friction, mode: bandpass, freq: 6000 + 1800 * tongue, q: 2}
outputs:
  out: 0.4 * first + (0.1 + 0.25 * effort) * (0.7 * third - second) + 0.04 * hiss
layout:
  breath: [0, 0]
  lead: [0, 240]
  words: [240, 0]
  phrase: [240, 240]
  syllable: [480, 0]
  stress: [720, 0]
  consonant: [720, 240]
  tongue: [960, 0]
  tune: [960, 240]
  register: [960, 480]
  open: [960, 720]
  air: [960, 960]
  friction: [960, 1200]
  jaw: [1200, 0]
  glottis: [1200, 240]
  hiss: [1200, 480]
  first: [1440, 0]
  second: [1440, 240]
  third: [1440, 480]
