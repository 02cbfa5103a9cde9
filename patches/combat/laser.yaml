thrum: 1
name: Laser
about: A science-fiction blaster.
tags: [laser, weapon, gun, sci-fi, zap, shot]
category: LASRGun
inputs:
  fire: {type: trigger, about: Fires a bolt; the velocity sets the level}
  pitch: {default: 600 Hz, min: 150 Hz, max: 1500 Hz, about: From a cannon to a sidearm}
  length: {default: 0.4 s, min: 0.1 s, max: 1.2 s, about: How long the bolt lasts}
  grit: {default: 0.3, min: 0, max: 1, about: From pure to rasping}
presets:
  Sidearm: {pitch: 1300 Hz, length: 0.15 s, grit: 0.1}
  Blaster: {pitch: 700 Hz, length: 0.5 s, grit: 0.8}
  Cannon: {pitch: 160 Hz, length: 1.2 s, grit: 0.6}
nodes:
  bolts:
    type: patch
    file: ../parts/laser-bolt.yaml
    voices: 8
    fire: fire
    pitch: pitch
    length: length
    grit: grit
    latch: [pitch, length, grit]
  barrel: {type: delay, in: bolts, time: 23 ms, feedback: 0.35, damping: 0.3, mix: 0.3}
  level: {type: limiter, in: barrel * -8.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  fire: [0, 140]
  pitch: [0, 200]
  length: [0, 270]
  grit: [0, 330]
  bolts: [240, 120]
  barrel: [480, 90]
  level: [720, 0]
  outputs.out: [960, 30]
