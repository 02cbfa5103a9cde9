# Each closing of the wings draws a file over a scraper and gives one syllable, whose pitch sags as
# the wing slows. Three to five syllables make a chirp. Now and then the cricket rests.
thrum: 1
name: Cricket
about: One cricket that chirps.
tags: [part, cricket]
category: ANMLInsc
inputs:
  chirps: {default: 2.5, min: 0.3, max: 6, about: Chirps a second}
  pitch: {default: 4300, min: 1500, max: 9000, about: The usual pitch of its kind in Hz}
nodes:
  build: {type: random, min: 0.95, max: 1.05}
  strokes: {type: random, min: 2.6, max: 5}
  lead: {type: random, min: 0, max: 0.4 s}
  mood: {type: lfo, shape: random, rate: 0.25 Hz}
  beat: {type: clock, rate: chirps * build ^ 2, jitter: 0.12, spread: 0.2}
  chirp: {type: trigger_delay, trigger: beat * (mood > -0.6) * (0.8 + 0.2 * mood), time: lead}
  syllable: {type: clock, trigger: chirp, count: strokes, rate: 22 + 7 * chirps, spread: 0.25}
  stroke: {type: envelope, trigger: syllable, attack: 6 ms, hold: 4 ms, decay: 16 ms}
  sag: {type: curve, trigger: syllable, points: [[0, 1.015], [0.018, 0.975, 2]]}
  harp: {type: oscillator, freq: pitch * build * sag, gain: stroke}
outputs:
  out: harp * (1 + 0.05 * harp)
layout:
  chirps: [0, 140]
  pitch: [960, 0]
  build: [0, 20]
  strokes: [480, 80]
  lead: [240, 190]
  mood: [240, 310]
  beat: [240, 10]
  chirp: [480, 200]
  syllable: [720, 100]
  stroke: [960, 60]
  sag: [960, 200]
  harp: [1200, 60]
  outputs.out: [1440, 80]
