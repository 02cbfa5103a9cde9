# The larynx lets air through in pulses, and the vocal sac rings at two pitches that rise as it
# fills. Croaks come in bouts.
thrum: 1
name: Frog
about: One frog that croaks in bouts.
tags: [part, frog]
category: ANMLAmph
inputs:
  bouts: {default: 0.5, min: 0.05, max: 2, about: Bouts a second}
  size: {default: 1, min: 0.3, max: 4, about: Larger is lower and slower}
nodes:
  build: {type: random, distribution: log, min: 0.85, max: 1.18}
  urge: {type: clock, rate: bouts * build, jitter: 0.9, spread: 0.4}
  lead: {type: random, trigger: urge, min: 0, max: 0.7 s}
  bout: {type: trigger_delay, trigger: urge, time: lead}
  calls: {type: random, trigger: bout, min: 1, max: 6}
  pace: {type: random, trigger: bout, distribution: log, min: 3, max: 7}
  croak: {type: clock, trigger: bout, count: calls, rate: pace / size ^ 0.5, jitter: 0.15, spread: 0.3}
  breath:
    type: envelope
    trigger: croak
    attack: 0.25 / pace * size ^ 0.5
    hold: 0.25 / pace * size ^ 0.5
    decay: 50 ms
  larynx: {type: clock, rate: (45 + 45 * breath) / build / size ^ 0.3, jitter: 0.06, spread: 0.3}
  pulses: {type: impulse, trigger: larynx, gain: breath}
  sac: {type: filter, in: pulses, mode: bandpass, freq: (1900 + 350 * breath) / build / size, q: 11}
  throat: {type: filter, in: pulses, mode: bandpass, freq: (780 + 170 * breath) / build / size, q: 7}
  skin: {type: filter, in: sac - 0.8 * throat, mode: bandpass, freq: 1600 / size, q: 0.8}
outputs:
  out: 30 * skin * size ^ 0.5
layout:
  bouts: [0, 200]
  size: [960, 30]
  build: [0, 60]
  urge: [240, 120]
  lead: [480, 150]
  bout: [720, 160]
  calls: [960, 230]
  pace: [960, 100]
  croak: [1200, 90]
  breath: [1440, 70]
  larynx: [1680, 50]
  pulses: [1920, 100]
  sac: [2160, 0]
  throat: [2160, 140]
  skin: [2400, 50]
  outputs.out: [2640, 80]
