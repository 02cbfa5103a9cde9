# Sound takes 2.9 ms a metre, so a changing distance bends the pitch: the Doppler effect. The ground's
# reflection arrives less late the further away the source is, and the air takes the highs.
thrum: 1
name: Distance
about: Puts a source at a distance in the open. It is as loud as the source at 20 m.
tags: [part, distance, doppler]
category: DSGNMisc
inputs:
  sound: {type: audio, about: The source}
  metres: {default: 20, min: 1, max: 400, about: How far away it is}
nodes:
  # Two stages, so that a game's steps leave the speed smooth as well as the place.
  eased: {type: smoother, in: metres, rise: 0.6 s}
  range: {type: smoother, in: eased, rise: 0.6 s}
  flight: {type: delay, in: sound, time: range / 343, max_time: 1.2 s}
  eddies: {type: lfo, shape: random, rate: 2.3 Hz}
  ground: {type: delay, in: flight, time: (1 + 0.1 * eddies) * 0.03 / (range + 6), max_time: 10 ms}
  air: {type: filter, in: flight + 0.4 * ground, freq: 40 kHz / (1 + range / 6) ^ 0.7, q: 0.55}
outputs:
  out: air * (1 + 0.15 * eddies) * 30 / (range + 20)
layout:
  sound: [480, 20]
  metres: [0, 100]
  eased: [240, 80]
  range: [480, 80]
  flight: [720, 0]
  eddies: [720, 120]
  ground: [960, 60]
  air: [1200, 60]
  outputs.out: [1440, 110]
