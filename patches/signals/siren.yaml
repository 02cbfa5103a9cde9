# An electronic siren sweeps a square wave by charging and draining a capacitor, and plays it through
# a horn that passes little under 700 Hz. An air-raid siren's rotor does the same by its inertia, and
# has a second row of ports a minor third up. Walls return the sweep late, so it beats with itself.
thrum: 1
name: Siren
about: An emergency vehicle's siren, or an air-raid warning.
tags: [siren, police, ambulance, emergency, alarm, warning, loop]
category: VEHSirn
inputs:
  pattern: {type: choice, options: [wail, yelp, two_tone, air_raid], about: How the pitch moves}
  speed: {default: 1, min: 0.5, max: 2, about: How fast the pattern goes}
  pitch: {default: 1, min: 0.6, max: 1.5, unit: ratio, about: Moves the whole sweep}
  distance: {default: 25, min: 3, max: 300, about: In metres; changing it gives a Doppler shift}
  street: {default: 0.5, min: 0, max: 1, about: From open country to between tall buildings}
presets:
  Police car: {pattern: yelp, distance: 10}
  Ambulance: {pattern: two_tone, street: 0.8}
  Air raid: {pattern: air_raid, distance: 150, street: 0.9}
nodes:
  cycles: {type: curve, position: pattern, points: [[0, 0.23], [1, 3.3], [2, 0.85], [3, 0.11]]}
  lowest: {type: curve, position: pattern, points: [[0, 600], [1, 620], [2, 440], [3, 190]]}
  highest: {type: curve, position: pattern, points: [[0, 1560], [1, 1650], [2, 587], [3, 500]]}
  drift: {type: lfo, shape: random, rate: 0.7 Hz}
  switch: {type: lfo, shape: square, rate: cycles * speed * (1 + 0.04 * drift), phase: 0.98}
  charge:
    type: smoother
    in: max(switch, 0)
    rise: if(pattern == 2, 0.02, 1.1 / cycles / speed)
    fall: if(pattern == 2, 0.02, 1.9 / cycles / speed)
  tone:
    type: oscillator
    shape: square
    width: if(pattern < 2, 0.46, 0.27)
    freq: (lowest + (highest - lowest) * charge) * pitch * (1 + 0.004 * drift)
  ports:
    type: oscillator
    shape: saw
    freq: 1.2 * (lowest + (highest - lowest) * charge) * pitch
    gain: pattern == 3
  horn:
    type: filter
    in: (tone + ports) * if(pattern == 3, 0.15 + charge, 1)
    mode: bandpass
    freq: 0.6 * highest + 400
    q: 0.9
  throat: {type: comb, in: horn, freq: 410 Hz, decay: 9 ms, polarity: negative}
  far: {type: patch, file: ../parts/distance.yaml, sound: throat, metres: distance}
  wall: {type: delay, in: far, time: 170 ms, feedback: 0.35, damping: 0.4, mix: 0.3 * street}
  town: {type: reverb, in: wall, size: 2.2, decay: 1.2 s + 1.5 s * street, damping: 0.6, mix: 0.05 + 0.4 * street}
  level: {type: limiter, in: town * -16.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  pattern: [0, 270]
  speed: [240, 410]
  pitch: [720, 80]
  distance: [1440, 120]
  street: [1680, 70]
  cycles: [240, 290]
  lowest: [720, 150]
  highest: [720, 270]
  drift: [240, 170]
  switch: [480, 290]
  charge: [720, 380]
  tone: [960, 120]
  ports: [960, 250]
  horn: [1200, 200]
  throat: [1440, 190]
  far: [1680, 130]
  wall: [1920, 50]
  town: [2160, 0]
  level: [2400, 0]
  outputs.out: [2640, 80]
