thrum: 1
name: Pickup
about: A bright leap with a sparkle, for a coin or a power-up.
tags: [interface, game, coin, collect, power-up, retro, magic]
category: GAMEVideo
inputs:
  play: {type: trigger, about: Plays it; the velocity sets the level}
  pitch: {default: 880 Hz, min: 300 Hz, max: 1800 Hz, about: The first note; raise it along a streak}
  leap: {default: 7, min: 2, max: 12, about: Semitones up to the second note}
  retro: {default: 0.4, min: 0, max: 1, about: From a soft sine to an arcade square}
  sparkle: {default: 0.4, min: 0, max: 1, about: The level of the glitter}
presets:
  Arcade coin: {pitch: 990 Hz, leap: 5, retro: 1, sparkle: 0}
  Gem: {pitch: 1500 Hz, leap: 12, retro: 0, sparkle: 1}
  Ammo: {pitch: 320 Hz, leap: 3, retro: 0.3, sparkle: 0}
nodes:
  blips:
    type: patch
    file: ../parts/blip.yaml
    voices: 6
    play: play
    pitch: pitch
    leap: leap
    retro: retro
    latch: [pitch, leap, retro]
  glitter:
    type: chirped_impacts
    trigger: play
    count: 14
    burst: 0.8 s
    gain: 0.3 * sparkle
    gain_range: 12 dB
    freq: 3 kHz + 3 * pitch
    pitch_range: 7 st
    decay: 0.2 s
    rise: 0
    attack: 2 ms
outputs:
  out: (blips + glitter) * -12 dB
layout:
  play: [0, 210]
  pitch: [0, 280]
  leap: [0, 90]
  retro: [0, 150]
  sparkle: [0, 350]
  blips: [240, 0]
  glitter: [240, 200]
  outputs.out: [480, 120]
