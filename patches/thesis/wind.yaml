# After Barahona-Ríos, "Deep Learning for the Synthesis of Sound Effects", section 4.5: white noise
# through two band-pass filters, swayed by a sine. The intensity moves the filters' frequency and Q
# and the sine's rate. Two things are added: a slow random wave, so that the gusts never fall into a
# pattern, and a low-pass, since real wind has less hiss than the filters' skirts let through.
thrum: 1
name: Wind
about: A low rumble, and the rush of wind in the branches.
tags: [wind, weather, forest, nature, ambience, loop]
category: WINDVege
inputs:
  intensity: {default: 0.5, min: 0, max: 1, about: From a breeze to a gale}
  gusts: {default: 0.7, min: 0, max: 1, about: How far the wind swells and drops}
  branches: {default: 0.3, min: 0, max: 1, about: From open ground to among trees}
presets:
  Breeze: {intensity: 0.1, gusts: 0.2, branches: 0}
  Forest: {intensity: 0.5, branches: 1}
  Gale: {intensity: 1, gusts: 1, branches: 0.1}
nodes:
  wander: {type: lfo, shape: random, rate: 0.7 Hz}
  sway: {type: lfo, rate: (0.06 + 0.16 * intensity) * (1 + 0.8 * wander)}
  force:
    type: smoother
    in: (0.25 + 0.75 * intensity) * (1 + gusts * (0.35 * sway + 0.2 * wander))
    rise: 0.5 s
  hiss: {type: noise}
  air: {type: filter, in: hiss, freq: 2300 Hz, q: 0.3}
  rumble: {type: filter, in: air, mode: bandpass, freq: 40 + 100 * force, q: 1 + 0.5 * intensity}
  trees: {type: filter, in: air, mode: bandpass, freq: 1200 + 2000 * force, q: 0.6 + intensity}
  level:
    type: limiter
    in: (1.5 * rumble + 0.15 * branches * trees) * force * 6 dB
    ceiling: -2 dB
outputs:
  out: level
layout:
  intensity: [0, 150]
  gusts: [240, 100]
  branches: [720, 0]
  wander: [0, 220]
  sway: [240, 160]
  force: [480, 110]
  hiss: [240, 270]
  air: [480, 220]
  rumble: [720, 60]
  trees: [720, 210]
  level: [960, 0]
  outputs.out: [1200, 30]
