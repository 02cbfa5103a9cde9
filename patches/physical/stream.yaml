# Running water is nearly silent but for the air that it traps. A bubble rings at 3.3 Hz m over its
# radius (Minnaert's resonance); small ones are more numerous, quieter and more quickly damped; and
# the pitch rises as a bubble nears the surface, where less water has to move with it. Eddies behind
# stones pull air under in gulps, spray makes the smallest bubbles, and the rest of the stream is
# too far off for its bubbles to be told apart.
thrum: 1
name: Stream
about: Water running over stones, as thousands of bubbles.
tags: [water, river, bubbles, nature, ambience, loop]
category: WATRFlow
inputs:
  flow: {default: 0.5, min: 0, max: 1, about: From a trickle to rapids}
  depth: {default: 0.5, min: 0, max: 1, about: Deeper water traps larger and lower bubbles}
  gurgle: {default: 0.4, min: 0, max: 1, about: How often eddies gulp air}
  spray: {default: 0.5, min: 0, max: 1, about: How much the water splashes}
presets:
  Trickle: {flow: 0, depth: 0.1, spray: 0.1}
  Deep brook: {flow: 0.4, depth: 1, gurgle: 1, spray: 0.1}
  Rapids: {flow: 1, spray: 1}
nodes:
  eddy: {type: lfo, shape: random, rate: 6 Hz}
  air: {type: smoother, in: 5 ^ (2 * flow - 1)}
  bubbles:
    type: chirped_impacts
    rate: 1500 * air * exp(0.25 * eddy)
    gain: -26 dB
    gain_range: 24 dB
    gain_skew: 1.3
    freq: 1250 Hz
    pitch: 2 ^ (1 - 2 * depth)
    pitch_range: 27 st
    distribution: normal
    gain_tilt: 0.2
    decay: 45 ms * 2 ^ (2 * depth - 1)
    decay_tilt: -1
    rise: 0.12
    rise_range: 3
    attack: 0.7 ms
  gulp: {type: clock, mode: poisson, rate: 12 * gurgle * air ^ 0.5, spread: 0.8}
  gulps:
    type: chirped_impacts
    trigger: gulp
    count: 5
    burst: 250 ms
    gain: -32 dB
    gain_range: 12 dB
    freq: 700 Hz
    pitch: 2 ^ (1 - 2 * depth)
    pitch_range: 10 st
    decay: 90 ms
    decay_tilt: -1
    rise: 0.5
    rise_range: 2
    attack: 2 ms
    width: 0.6
  splash: {type: clock, mode: poisson, rate: 50 * spray * air ^ 0.5, spread: 0.9}
  droplets:
    type: chirped_impacts
    rate: 400 * spray * air
    trigger: 1.5 * splash
    count: 8
    burst: 70 ms
    gain: -20 dB
    gain_range: 26 dB
    gain_skew: 1.2
    freq: 6 kHz
    pitch_range: 20 st
    distribution: normal
    gain_tilt: -0.6
    decay: 8 ms
    decay_tilt: -1
    rise: 0.1
    attack: 0.2 ms
  far: {type: noise, gain: 0.042 * air ^ 0.8}
  rush:
    type: filterbank
    in: far
    gains: [-3 dB, -2 dB, -2 dB, -1 dB, 2 dB, 2 dB, 1 dB, -1 dB, -6 dB, -11 dB, -11 dB, -12 dB,
            -16 dB, -21 dB, -30 dB, -40 dB]
  # Noise is unrelated to its own past, which therefore widens it.
  side: {type: delay, in: 0.7 * rush, time: 90 ms}
  mix:
    type: limiter
    left: 3.1 * (0.7 * (rush + side) + bubbles.left + gulps.left + droplets.left)
    right: 3.1 * (0.7 * (rush - side) + bubbles.right + gulps.right + droplets.right)
    ceiling: -2 dB
outputs:
  left: mix.left
  right: mix.right
layout:
  air: [0, 0]
  far: [240, 0]
  eddy: [480, 0]
  gulp: [480, 240]
  splash: [480, 480]
  rush: [480, 720]
  bubbles: [720, 0]
  gulps: [720, 480]
  droplets: [720, 960]
  side: [720, 1440]
  mix: [960, 0]
