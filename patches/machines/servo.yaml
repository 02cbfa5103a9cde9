# A small motor speeds up, holds and brakes. Its commutator buzzes and its gears whine at fixed
# multiples of its speed, and no gear is quite round. The backlash clicks at either end.
thrum: 1
name: Servo
about: One move of a geared electric motor.
tags: [servo, robot, motor, gears, electric, whirr, machine]
category: MOTRSrvo
inputs:
  move: {type: trigger, about: Starts a move; the velocity sets the level}
  length: {default: 0.7 s, min: 0.1 s, max: 3 s, about: How long the move takes}
  speed: {default: 1, min: 0.4, max: 1.8, about: How fast the motor turns}
  load: {default: 0.3, min: 0, max: 1, about: From running free to straining}
  size: {default: 1, min: 0.5, max: 3, about: From a camera's lens to a turret}
presets:
  Lens: {length: 0.25 s, size: 0.5, speed: 1.4, load: 0}
  Car window: {length: 2.5 s, size: 1.8, load: 0.6}
  Turret: {length: 1.5 s, size: 3, speed: 0.6, load: 1}
nodes:
  reach: {type: random, trigger: move, min: 0.85, max: 1.15}
  power: {type: envelope, trigger: move, attack: 10 ms, hold: length * reach, decay: 50 ms}
  stop: {type: trigger_delay, trigger: move, time: length * reach + 40 ms}
  strain: {type: lfo, shape: random, rate: 4 Hz}
  spin:
    type: smoother
    in: (power > 0.02) * speed / size ^ 0.7 * (1 - load * (0.25 + 0.1 * strain)) * reach ^ -0.3
    rise: 0.3 s * size ^ 0.7
    fall: 0.25 s
  runout: {type: lfo, rate: 23 * spin}
  grit: {type: noise}
  commutator: {type: oscillator, shape: saw, freq: 140 * spin * (1 + 0.012 * runout + 0.1 * grit)}
  gears: {type: oscillator, shape: triangle, freq: 2380 * spin * (1 + 0.012 * runout), gain: 0.1 + 0.08 * runout}
  running: {type: envelope, trigger: move, attack: 40 ms, hold: length * reach, decay: 0.2 s}
  motor:
    type: filter
    in: (commutator * (1 + (0.3 + 0.5 * load) * grit) + gears + 0.2 * grit) * running * (1 + 0.2 * runout)
    mode: bandpass
    freq: (1.8 kHz + 1 kHz * spin) / size ^ 0.5
    q: 1.1
  backlash:
    type: noisy_impacts
    trigger: move * 0.6 + stop
    gain: 1.3
    pitch: size ^ -0.7
    ripple: 6 dB
    bands: [[500 Hz, 50 ms, 0.8], [3 kHz, 30 ms, 1]]
  housing: {type: reverb, in: motor + backlash, size: 0.1 * size + 0.05, decay: 90 ms, damping: 0.1, mix: 0.7}
  level: {type: limiter, in: housing * -1.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  move: [0, 330]
  length: [240, 370]
  speed: [480, 100]
  load: [480, 40]
  size: [480, 420]
  reach: [240, 250]
  power: [480, 280]
  stop: [1200, 400]
  strain: [480, 170]
  spin: [720, 160]
  runout: [960, 150]
  grit: [960, 80]
  commutator: [1200, 0]
  gears: [1200, 120]
  running: [1200, 260]
  motor: [1440, 150]
  backlash: [1440, 280]
  housing: [1680, 230]
  level: [1920, 220]
  outputs.out: [2160, 300]
