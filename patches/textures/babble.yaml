# Four talkers (parts/talker.yaml) at different distances in a room. Their own voices, heard again
# later and duller, stand for the tables behind them, and the rest is a murmur.
thrum: 1
name: Babble
about: People talking in a restaurant, with no word to be made out.
tags: [crowd, voice, walla, restaurant, people, ambience, loop]
category: CRWDWalla
inputs:
  crowd: {default: 0.5, min: 0, max: 1, about: How full the room behind the nearest tables is}
  liveliness: {default: 0.5, min: 0, max: 1, about: From a murmur to fast and raised voices}
  room: {default: 0.4, min: 0, max: 1, about: From a carpeted room to a hall}
  crockery: {default: 0.4, min: 0, max: 1, about: How often plates and cutlery clink}
presets:
  Quiet café: {crowd: 0.05, liveliness: 0.1, room: 0.1, crockery: 0.6}
  Party: {crowd: 0.7, liveliness: 1, crockery: 0.2}
  Station hall: {crowd: 1, room: 1, crockery: 0}
nodes:
  talker1: {type: patch, file: ../parts/talker.yaml, pitch: 108, pace: 5.2 + 2 * liveliness, effort: liveliness}
  talker2: {type: patch, file: ../parts/talker.yaml, pitch: 190, pace: 5.6 + 2 * liveliness, effort: liveliness}
  talker3: {type: patch, file: ../parts/talker.yaml, pitch: 130, pace: 5.8 + 2 * liveliness, effort: liveliness}
  talker4: {type: patch, file: ../parts/talker.yaml, pitch: 165, pace: 5 + 2 * liveliness, effort: liveliness}
  voices: {type: filter, in: 0.7 * talker1 + 0.7 * talker2 + talker3 + talker4, freq: 2500 Hz, q: 0.5}
  behind: {type: delay, in: voices, time: 3.7 s}
  air: {type: noise, color: pink, gain: 0.07 * (0.3 + 1.4 * crowd)}
  murmur: {type: filter, in: air, mode: bandpass, freq: 260 Hz, q: 0.7}
  clink: {type: clock, mode: poisson, rate: 2 * crockery, spread: 0.8}
  plates:
    type: modal_impacts
    trigger: clink
    count: 2
    burst: 0.5 s
    gain: -32 dB
    gain_range: 12 dB
    pitch_range: 6 st
    detune: 2 st
    ripple: 6 dB
    modes:
      - {freq: 2300 Hz, decay: 160 ms}
      - {freq: 3900 Hz, decay: 130 ms}
      - {freq: 6100 Hz, decay: 100 ms}
      - {freq: 8800 Hz, decay: 70 ms}
  walls:
    type: reverb
    in: 1.2 * crowd * behind + plates + (0.2 + 0.5 * room) * voices
    size: 0.35 + 0.8 * room
    decay: 0.3 + 1 * room
    damping: 0.2
    mix: 1
  other_air: {type: noise, gain: 0.07 * (0.3 + 1.4 * crowd)}
  side: {type: filter, in: other_air, mode: bandpass, freq: 240 Hz, q: 0.9}
  mix:
    type: limiter
    in: 1.38 * (murmur + 0.08 * air)
    left: 1.38 * (side + walls.left + plates.left + 0.9 * talker1 + 0.4 * talker2 + 0.2 * talker3 + 0.5 * talker4)
    right: 1.38 * (walls.right - side + plates.right + 0.5 * talker1 + 0.8 * talker2 + 0.6 * talker3 + 0.15 * talker4)
    ceiling: -2 dB
outputs:
  left: mix.left
  right: mix.right
layout:
  talker1: [0, 0]
  talker2: [0, 240]
  talker3: [0, 480]
  talker4: [0, 720]
  voices: [240, 0]
  clink: [240, 240]
  behind: [480, 0]
  air: [480, 240]
  plates: [480, 480]
  other_air: [480, 960]
  murmur: [720, 0]
  walls: [720, 240]
  side: [720, 480]
  mix: [960, 0]
