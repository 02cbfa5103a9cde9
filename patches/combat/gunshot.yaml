# The blast itself lasts a few milliseconds. What is heard as a gun is that blast overloading the
# ear or microphone, and then coming back from the surroundings.
thrum: 1
name: Gunshot
about: One shot, with the action cycling and the echo, in stereo. Fire it quickly for an automatic.
tags: [gun, weapon, shot, rifle, pistol, bang]
category: GUNMisc
inputs:
  fire: {type: trigger, about: Fires a shot; the velocity sets the level}
  calibre: {default: 0.5, min: 0, max: 1, about: From a small pistol to a heavy rifle}
  echo: {default: 0.5, min: 0, max: 1, about: From an open field to a valley}
  distance: {default: 0.1, min: 0, max: 1, about: From in the hand to far away}
presets:
  Pistol: {calibre: 0.1, echo: 0.1, distance: 0}
  Sniper in a valley: {calibre: 1, echo: 1}
  Far firefight: {calibre: 0.6, echo: 0.7, distance: 0.9}
nodes:
  blast:
    type: noisy_impacts
    trigger: fire
    pitch: 2 ^ (0.6 - 1.2 * calibre)
    pitch_range: 1.5 st
    stretch: 0.6 + 0.9 * calibre
    ripple: 3 dB
    bands: [[120 Hz, 260 ms, 4], [600 Hz, 230 ms, 3.5], [2 kHz, 200 ms, 2.2], [9 kHz, 150 ms, 0.7]]
  thump:
    type: chirped_impacts
    trigger: fire
    gain: 0.45
    freq: 170 Hz - 90 Hz * calibre
    pitch_range: 1 st
    decay: 0.1 s + 0.12 s * calibre
    rise: -0.8
  overload: {type: waveshaper, in: blast + thump, drive: 2.2}
  cycle: {type: trigger_delay, trigger: fire, time: 55 ms + 40 ms * calibre}
  action:
    type: modal_impacts
    trigger: cycle
    count: 3
    burst: 90 ms
    gain: 0.05 * (1 - distance) ^ 2
    gain_range: 8 dB
    detune: 1.08
    ripple: 6 dB
    modes: [[1650, 0.04, 1], [2900, 0.05, -1], [4300, 0.04, 0.8], [6800, 0.03, -0.6]]
  tail:
    type: noisy_impacts
    trigger: fire
    count: 5
    burst: 0.5 s
    gain: 0.25 + 0.9 * echo
    gain_range: 5 dB
    pitch: 2 ^ (0.4 - 0.8 * calibre)
    stretch: 0.5 + echo
    attack: 20 ms
    bands: [[130 Hz, 2 s, 0.9], [700 Hz, 1.8 s, 0.8], [2 kHz, 1.3 s, 0.35], [6 kHz, 0.8 s, 0.08]]
  left_air:
    type: filter
    in: (overload + action) * (1 - 0.6 * distance) + tail.left
    freq: 18 kHz * 0.04 ^ distance
    q: 0.6
  right_air:
    type: filter
    in: (overload + action) * (1 - 0.6 * distance) + tail.right
    freq: 18 kHz * 0.04 ^ distance
    q: 0.6
  level:
    type: limiter
    left: left_air * -6 dB
    right: right_air * -6 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  left: level.left
  right: level.right
layout:
  fire: [0, 310]
  calibre: [0, 370]
  echo: [240, 590]
  distance: [240, 650]
  blast: [240, 240]
  thump: [240, 0]
  overload: [480, 200]
  cycle: [240, 480]
  action: [480, 600]
  tail: [480, 310]
  left_air: [720, 390]
  right_air: [720, 520]
  level: [960, 320]
  outputs.left: [1200, 340]
  outputs.right: [1200, 410]
