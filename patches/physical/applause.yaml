# The nearest people are heard one by one, each at their own pace (parts/clapper.yaml). The claps of
# the rest, being many and unrelated, fall at random; each is a burst of noise around the resonance
# of its hands, and is weaker and duller the further back it is. The hall blurs them all.
thrum: 1
name: Applause
about: An audience that applauds in a hall.
tags: [applause, crowd, clap, audience, ambience, loop]
category: CRWDApls
inputs:
  people: {default: 160, min: 6, max: 600, about: The size of the audience}
  enthusiasm: {default: 0.6, min: 0, max: 1, about: From polite to eager}
  closeness: {default: 0.5, min: 0, max: 1, about: How much the nearest people stand out}
  hall: {default: 0.5, min: 0, max: 1, about: From open air to a large hall}
presets:
  A few friends: {people: 6, enthusiasm: 0.3, closeness: 1, hall: 0}
  Polite: {people: 60, enthusiasm: 0, hall: 0.4}
  Ovation: {people: 600, enthusiasm: 1, closeness: 0.2, hall: 1}
nodes:
  pace: {type: smoother, in: 2.6 + 2.8 * enthusiasm}
  near1: {type: patch, file: ../parts/clapper.yaml, pace: pace, seat: -0.9}
  near2: {type: patch, file: ../parts/clapper.yaml, pace: pace, seat: -0.55}
  near3: {type: patch, file: ../parts/clapper.yaml, pace: pace, seat: -0.2}
  near4: {type: patch, file: ../parts/clapper.yaml, pace: pace, seat: 0.2}
  near5: {type: patch, file: ../parts/clapper.yaml, pace: pace, seat: 0.55}
  near6: {type: patch, file: ../parts/clapper.yaml, pace: pace, seat: 0.9}
  crowd:
    type: noisy_impacts
    rate: (min(people, 150) - 6) * pace
    gain: 1.6
    gain_range: 24 dB
    gain_skew: 1.8
    pitch_range: 6 st
    stretch: 0.45 + 0.5 * hall
    decay_range: 1.5
    ripple: 4 dB
    attack: 0.1 ms
    bands:
      - {freq: 220 Hz, decay: 40 ms, gain: -9 dB}
      - {freq: 900 Hz, decay: 40 ms, gain: -1 dB}
      - {freq: 1900 Hz, decay: 40 ms}
      - {freq: 3500 Hz, decay: 35 ms, gain: -8 dB}
      - {freq: 10 kHz, decay: 25 ms, gain: -26 dB}
      - {freq: 16 kHz, decay: 20 ms, gain: -40 dB}
  # So many echoes of so many claps are steady noise.
  echoes: {type: noise, gain: 0.14 * (0.4 + 1.2 * hall) * (people / 160) ^ 0.65}
  diffuse:
    type: filterbank
    in: echoes
    gains: [-18 dB, -8 dB, -6 dB, -4 dB, -2 dB, 0 dB, 0 dB, 0 dB, -1 dB, -7 dB, -13 dB, -18 dB,
            -22 dB, -27 dB, -35 dB, -48 dB]
  # Noise is unrelated to its own past, which therefore widens it.
  side: {type: delay, in: 0.7 * diffuse, time: 90 ms}
  front_left:
    type: filter
    in: closeness * (near1.left + near2.left + near3.left + near4.left + near5.left + near6.left)
    freq: 5000 + 9000 * closeness
    q: 0.5
  front_right:
    type: filter
    in: closeness * (near1.right + near2.right + near3.right + near4.right + near5.right + near6.right)
    freq: 5000 + 9000 * closeness
    q: 0.5
  walls:
    type: reverb
    in: (3 * (front_left + front_right) + 1.5 * crowd) * hall ^ 0.5
    size: 0.5 + hall
    decay: 0.5 + 1.8 * hall
    damping: 0.4
    mix: 1
  mix:
    type: limiter
    left: -5.5 dB * (0.6 + 0.7 * enthusiasm) * (crowd.left + diffuse + side + 3 * front_left + 0.7 * walls.left)
    right: -5.5 dB * (0.6 + 0.7 * enthusiasm) * (crowd.right + diffuse - side + 3 * front_right + 0.7 * walls.right)
    ceiling: -2 dB
    release: 20 ms
outputs:
  left: mix.left
  right: mix.right
layout:
  people: [240, 240]
  enthusiasm: [0, 360]
  closeness: [480, 1020]
  hall: [240, 300]
  pace: [240, 360]
  near1: [480, 80]
  near2: [480, 240]
  near3: [480, 400]
  near4: [480, 550]
  near5: [480, 710]
  near6: [480, 870]
  crowd: [720, 200]
  echoes: [480, 0]
  diffuse: [720, 100]
  side: [960, 240]
  front_left: [720, 530]
  front_right: [720, 650]
  walls: [960, 340]
  mix: [1200, 280]
  outputs.left: [1440, 330]
  outputs.right: [1440, 390]
