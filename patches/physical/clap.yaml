# One pair of hands (parts/hands.yaml: a jet of air and the Helmholtz resonance of the pocket between
# the palms), and the room, whose countless echoes are noise that decays, the highs first.
thrum: 1
name: Clap
about: A single hand clap in a room.
tags: [clap, hands, slap, body]
category: FOLYHand
inputs:
  hit: {type: trigger, about: Claps once}
  cupping: {default: 0.4, min: 0, max: 1, about: From flat fingers to cupped palms}
  room: {default: 0.3, min: 0, max: 1, about: From outdoors to a hall}
  variation: {default: 1, min: 0, max: 2, about: How much claps differ}
presets:
  Sharp and dry: {cupping: 0, room: 0}
  Cupped: {cupping: 1, room: 0.1}
  In a hall: {room: 1}
nodes:
  hands: {type: patch, file: ../parts/hands.yaml, hit: hit, cupping: cupping, variation: variation}
  walls:
    type: noisy_impacts
    trigger: hit
    count: 2
    burst: 20 ms
    gain: 0.2 * room ^ 0.5 / (0.4 + 2 * room) ^ 0.5
    pitch: 2 ^ (0.9 - 1.5 * cupping)
    stretch: 0.4 + 2 * room
    attack: 4 ms
    ripple: 1 + 0.4 * variation
    bands:
      - {freq: 250 Hz, decay: 0.45 s, gain: -14 dB}
      - {freq: 1300 Hz, decay: 0.45 s}
      - {freq: 3 kHz, decay: 0.4 s, gain: -6 dB}
      - {freq: 10 kHz, decay: 0.25 s, gain: -17 dB}
  mix:
    type: limiter
    in: 1.25 * hands
    left: 1.25 * walls.left
    right: 1.25 * walls.right
    ceiling: -4 dB
    lookahead: 0.5 ms
    release: 5 ms
outputs:
  left: mix.left
  right: mix.right
layout:
  hands: [0, 0]
  walls: [0, 240]
  mix: [240, 0]
