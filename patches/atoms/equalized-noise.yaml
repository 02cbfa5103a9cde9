# The equalised noise of Moffat and Reiss, "Perceptual Evaluation of Synthesized Sound Effects",
# table 1: 32 subbands of noise, each with an amplitude that may move. Copy it and write any
# numbers, wires or formulas as the gains.
thrum: 1
name: Equalised noise
about: Noise in 32 bands, with a slope and a bump that wanders through them.
tags: [noise, drone, hiss, bed, ambience, loop]
category: DSGNDron
inputs:
  tilt: {default: -0.6, min: -1, max: 0, about: From dark to white}
  bump: {default: 0.5, min: 0, max: 1, about: The height of the bump}
  pace: {default: 0.5, min: 0.05, max: 4, about: How fast the bump wanders}
presets:
  Dark drift: {tilt: -1, bump: 0.2, pace: 0.1}
  Vowel sweep: {tilt: -0.5, bump: 1, pace: 3}
  Bright hiss: {tilt: 0, bump: 0.1}
nodes:
  air: {type: noise, gain: 0.09 * exp(-0.5 * bump)}
  wander: {type: lfo, shape: random, rate: pace}
  place: {type: smoother, in: 14 + 9 * wander}
  bands:
    type: filterbank
    in: air
    gains:
      - exp(-2.28 * tilt + 2 * bump * max(0, 1 - abs(place - 0) / 3))  # 38 Hz
      - exp(-2.13 * tilt + 2 * bump * max(0, 1 - abs(place - 1) / 3))  # 77 Hz
      - exp(-1.98 * tilt + 2 * bump * max(0, 1 - abs(place - 2) / 3))  # 122 Hz
      - exp(-1.84 * tilt + 2 * bump * max(0, 1 - abs(place - 3) / 3))  # 174 Hz
      - exp(-1.69 * tilt + 2 * bump * max(0, 1 - abs(place - 4) / 3))  # 233 Hz
      - exp(-1.54 * tilt + 2 * bump * max(0, 1 - abs(place - 5) / 3))  # 301 Hz
      - exp(-1.40 * tilt + 2 * bump * max(0, 1 - abs(place - 6) / 3))  # 379 Hz
      - exp(-1.25 * tilt + 2 * bump * max(0, 1 - abs(place - 7) / 3))  # 469 Hz
      - exp(-1.10 * tilt + 2 * bump * max(0, 1 - abs(place - 8) / 3))  # 571 Hz
      - exp(-0.96 * tilt + 2 * bump * max(0, 1 - abs(place - 9) / 3))  # 689 Hz
      - exp(-0.81 * tilt + 2 * bump * max(0, 1 - abs(place - 10) / 3))  # 825 Hz
      - exp(-0.66 * tilt + 2 * bump * max(0, 1 - abs(place - 11) / 3))  # 980 Hz
      - exp(-0.51 * tilt + 2 * bump * max(0, 1 - abs(place - 12) / 3))  # 1160 Hz
      - exp(-0.37 * tilt + 2 * bump * max(0, 1 - abs(place - 13) / 3))  # 1360 Hz
      - exp(-0.22 * tilt + 2 * bump * max(0, 1 - abs(place - 14) / 3))  # 1600 Hz
      - exp(-0.07 * tilt + 2 * bump * max(0, 1 - abs(place - 15) / 3))  # 1870 Hz
      - exp(0.07 * tilt + 2 * bump * max(0, 1 - abs(place - 16) / 3))  # 2170 Hz
      - exp(0.22 * tilt + 2 * bump * max(0, 1 - abs(place - 17) / 3))  # 2530 Hz
      - exp(0.37 * tilt + 2 * bump * max(0, 1 - abs(place - 18) / 3))  # 2930 Hz
      - exp(0.51 * tilt + 2 * bump * max(0, 1 - abs(place - 19) / 3))  # 3400 Hz
      - exp(0.66 * tilt + 2 * bump * max(0, 1 - abs(place - 20) / 3))  # 3940 Hz
      - exp(0.81 * tilt + 2 * bump * max(0, 1 - abs(place - 21) / 3))  # 4550 Hz
      - exp(0.96 * tilt + 2 * bump * max(0, 1 - abs(place - 22) / 3))  # 5250 Hz
      - exp(1.10 * tilt + 2 * bump * max(0, 1 - abs(place - 23) / 3))  # 6060 Hz
      - exp(1.25 * tilt + 2 * bump * max(0, 1 - abs(place - 24) / 3))  # 6990 Hz
      - exp(1.40 * tilt + 2 * bump * max(0, 1 - abs(place - 25) / 3))  # 8050 Hz
      - exp(1.54 * tilt + 2 * bump * max(0, 1 - abs(place - 26) / 3))  # 9270 Hz
      - exp(1.69 * tilt + 2 * bump * max(0, 1 - abs(place - 27) / 3))  # 10700 Hz
      - exp(1.84 * tilt + 2 * bump * max(0, 1 - abs(place - 28) / 3))  # 12300 Hz
      - exp(1.98 * tilt + 2 * bump * max(0, 1 - abs(place - 29) / 3))  # 14100 Hz
      - exp(2.13 * tilt + 2 * bump * max(0, 1 - abs(place - 30) / 3))  # 16200 Hz
      - exp(2.28 * tilt + 2 * bump * max(0, 1 - abs(place - 31) / 3))  # 18700 Hz
outputs:
  out: 2 * bands
layout:
  wander: [0, 160]
  air: [240, 0]
  place: [240, 160]
  bands: [480, 0]
