# Keys come in words, each ended by the space bar, with a pause to think. A key sounds as the finger
# meets it, as it bottoms out on the plate, and again when it returns.
thrum: 1
name: Typing
about: Someone types on a keyboard.
tags: [typing, keyboard, keys, computer, office, click, loop]
category: CMPTKey
inputs:
  speed: {default: 8, min: 2, max: 14, unit: Hz, about: Keys a second within a word}
  force: {default: 0.5, min: 0, max: 1, about: From gentle to hammering}
  click: {default: 0.4, min: 0, max: 1, about: From soft rubber to clicking switches}
  pauses: {default: 0.3, min: 0, max: 1, about: From fluent to hesitant}
presets:
  Laptop: {speed: 9, force: 0.1, click: 0}
  Mechanical: {speed: 12, force: 0.8, click: 1, pauses: 0.05}
  Two fingers: {speed: 3, force: 1, click: 0.3, pauses: 0.9}
nodes:
  word: {type: clock, rate: speed / (6.5 + 7 * pauses), jitter: 0.3}
  letters: {type: random, trigger: word, min: 3, max: 8, distribution: integer}
  key: {type: clock, trigger: word, count: letters, rate: speed, jitter: 0.7, spread: 0.65}
  bar: {type: trigger_delay, trigger: word, time: letters / speed}
  dwell: {type: random, trigger: key, min: 60 ms, max: 110 ms}
  bottom: {type: trigger_delay, trigger: key + bar, time: 18 ms - 11 ms * force}
  back: {type: trigger_delay, trigger: key + bar, time: dwell}
  caps:
    type: noisy_impacts
    trigger: key * (0.2 + 0.7 * click) + bottom * (0.5 + 0.5 * force) + back * 0.4
    count: 2
    burst: 40 ms
    gain_range: 8 dB
    pitch: 0.75 + 0.7 * click
    pitch_range: 3 st
    ripple: 7 dB
    bands: [[450 Hz, 60 ms, 0.35], [1.3 kHz, 50 ms, 0.7], [3.6 kHz, 40 ms, 1], [11 kHz, 25 ms, 0.25]]
  plate:
    type: noisy_impacts
    trigger: bottom + bar * 0.8
    gain: 0.25 + 0.9 * force
    pitch_range: 2 st
    ripple: 6 dB
    attack: 0.5 ms
    bands: [[130 Hz, 110 ms, 1], [450 Hz, 80 ms, 0.7], [1.2 kHz, 50 ms, 0.25]]
  room: {type: reverb, in: caps + plate, size: 0.25, decay: 0.35 s, mix: 0.25}
  level: {type: limiter, in: room * 7.5 dB, ceiling: -1 dB, lookahead: 0.5 ms, release: 10 ms}
outputs:
  out: level
layout:
  speed: [0, 280]
  force: [960, 220]
  click: [1200, 80]
  pauses: [0, 220]
  word: [240, 200]
  letters: [480, 210]
  key: [720, 130]
  bar: [960, 290]
  dwell: [960, 110]
  bottom: [1200, 240]
  back: [1200, 140]
  caps: [1440, 0]
  plate: [1440, 270]
  room: [1680, 170]
  level: [1920, 160]
  outputs.out: [2160, 240]
