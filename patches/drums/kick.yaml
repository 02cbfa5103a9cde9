thrum: 1
name: Kick drum
about: An acoustic bass drum.
tags: [drum, kick, bass, thud, percussion]
category: MUSCPerc
inputs:
  hit: {type: trigger, note: 36, about: Strikes it; the velocity sets the level}
  tune: {default: 55 Hz, min: 40 Hz, max: 90 Hz, about: The pitch of the head}
  ring: {default: 0.3 s, min: 0.12 s, max: 1.2 s, about: From stuffed with a pillow to wide open}
  beater: {default: 0.5, min: 0, max: 1, about: From soft felt to hard plastic}
presets:
  Tight: {tune: 70 Hz, ring: 0.13 s, beater: 1}
  Deep: {tune: 42 Hz, ring: 0.5 s, beater: 0.4}
  Marching: {tune: 60 Hz, ring: 1.2 s, beater: 0}
nodes:
  # The stretched head starts sharp and sinks.
  punch:
    type: chirped_impacts
    trigger: hit
    gain: 0.8
    gain_range: 1.5 dB
    freq: 2.1 * tune
    pitch_range: 0.6 st
    decay: 90 ms
    rise: -0.9
  head:
    type: modal_impacts
    trigger: hit
    pitch: tune / 55 Hz
    stretch: ring
    detune: 1.01
    ripple: 1.5 dB
    attack: 4 ms
    modes: [[55, 1, 0.6], [89, 0.6, 0.2], [121, 0.4, -0.12], [167, 0.3, 0.06]]
  slap:
    type: noisy_impacts
    trigger: hit
    gain: 0.15 + 1.1 * beater
    pitch: 0.5 + beater
    ripple: 3 dB
    bands: [[150 Hz, 140 ms, 0.8], [700 Hz, 60 ms, 0.15], [3 kHz, 65 ms, 0.8], [8 kHz, 70 ms, 0.12]]
  level: {type: limiter, in: (punch + head + slap) * -7 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  hit: [0, 320]
  tune: [0, 490]
  ring: [0, 610]
  beater: [0, 120]
  punch: [240, 220]
  head: [240, 480]
  slap: [240, 0]
  level: [480, 180]
  outputs.out: [720, 210]
