# Pitch, brightness, level and the rate of a tremolo all climb together, and stop on time for a cut.
thrum: 1
name: Riser
about: A swell that builds tension up to a cut.
tags: [riser, swell, build-up, transition, tension, trailer, cinematic]
category: DSGNRise
inputs:
  start: {type: trigger, about: Starts it; the velocity sets the level}
  length: {default: 1.9 s, min: 0.5 s, max: 10 s, about: The time to its peak}
  octaves: {default: 2, min: 0.3, max: 4, about: How far it climbs}
  tone: {default: 0.5, min: 0, max: 1, about: From rushing air to detuned strings}
  pulse: {default: 0.3, min: 0, max: 1, about: The depth of a quickening tremolo}
presets:
  Air: {length: 1 s, octaves: 3.5, tone: 0, pulse: 0}
  Dread: {length: 8 s, octaves: 0.7, tone: 1, pulse: 0.1}
  Engine of doom: {length: 4 s, octaves: 3, tone: 0.8, pulse: 1}
nodes:
  key: {type: random, trigger: start, distribution: log, min: 98 Hz, max: 123 Hz}
  ramp: {type: curve, trigger: start, speed: 1 / length, points: [[0, 0], [1, 1, 1.2]]}
  swell: {type: envelope, trigger: start, attack: length, decay: 80 ms}
  drift: {type: lfo, shape: random, rate: 5 Hz}
  note: {type: smoother, in: key * 2 ^ (octaves * ramp), rise: 0}
  low: {type: oscillator, shape: saw, freq: note * (1 + 0.006 * drift)}
  beating: {type: oscillator, shape: saw, freq: note * (1.013 - 0.005 * drift)}
  high: {type: oscillator, shape: saw, freq: note * (2.11 + 0.012 * drift), gain: 0.6}
  strings: {type: filter, in: (low + beating + high) * tone, freq: note * (3 + 12 * ramp), q: 1.2}
  air: {type: noise, color: pink, gain: 9 - 7 * tone}
  rush: {type: filter, in: air, mode: bandpass, freq: 4 * note * (1 + 2 * ramp), q: 1.3}
  tremolo: {type: lfo, rate: 4 Hz + 18 Hz * ramp, trigger: start}
  hall:
    type: reverb
    in: (strings + rush) * swell * (0.05 + swell ^ 1.5) * (1 - 0.5 * pulse * (1 + tremolo))
    size: 1.5
    decay: 1.5 s
    mix: 0.4
  mix: {type: limiter, left: hall.left * -8.5 dB, right: hall.right * -8.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  left: mix.left
  right: mix.right
layout:
  start: [0, 280]
  length: [0, 340]
  octaves: [240, 140]
  tone: [480, 290]
  pulse: [960, 170]
  key: [240, 200]
  ramp: [240, 340]
  swell: [960, 230]
  drift: [480, 70]
  note: [480, 190]
  low: [720, 0]
  beating: [720, 120]
  high: [720, 240]
  strings: [960, 50]
  air: [720, 380]
  rush: [960, 450]
  tremolo: [960, 350]
  hall: [1200, 180]
  mix: [1440, 160]
  outputs.left: [1680, 190]
  outputs.right: [1680, 250]
