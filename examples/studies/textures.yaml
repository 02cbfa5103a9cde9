# The APE test of Moffat and Reiss, "Perceptual Evaluation of Synthesized Sound Effects", section 4.
# Each `recording` is an audio file of 5 s or more that you supply. The fits take some minutes, once.
# The physically inspired patches were fitted to no recording.
study: 1
kind: ape
title: How real do these textures sound?
instructions: |
  Each page holds several sounds of one kind. Place each of them on the scale, by how realistic it is beside the others.
ask: How realistic is each sound?
words: [Very unrealistic, Very realistic]
questions:
  language: {ask: "What is your native language?"}
  experience: {ask: "Have you taken a listening test before?", options: ["Yes", "No"]}
  expert: {ask: "Are you an accomplished musician or audio engineer?", options: ["Yes", "No"]}
screening: {anchor_below_reference: true}

recordings: recordings
duration: 5 s
fade: 100 ms

sounds:
  Recorded: {role: reference}
  # As published: the papers' statistics, played in stretches of seconds, with no drift of pitch.
  Statistical: {fit: texture --stats published, set: &long {stretch: 30 s, variation: 0}}
  Marginal statistics: {fit: texture --stats marginal, set: *long}
  Sinusoidal: {fit: sms}
  Additive: {fit: atoms}
  Concatenative: {fit: concatenative --joins plain}

groups:
  Applause:
    recording: textures/applause
    sounds:
      Physically inspired: {patch: physical/applause, start: 1 s}
      Anchor: {patch: anchors/wash.yaml, role: anchor, set: {centre: 1500 Hz, pace: 4 Hz}}
  Babble:
    recording: textures/babble
    sounds:
      Physically inspired: {patch: textures/babble, start: 1 s}
      Anchor: {patch: anchors/wash.yaml, role: anchor, set: {centre: 600 Hz, pace: 3 Hz}}
  Bees:
    recording: textures/bees
    sounds:
      Physically inspired: {patch: textures/bees, start: 1 s}
      Anchor: {patch: anchors/wash.yaml, role: anchor, set: {centre: 250 Hz, pace: 6 Hz}}
  Fire:
    recording: textures/fire
    sounds:
      Physically inspired: {patch: textures/fire, start: 1 s}
      Anchor: {patch: anchors/wash.yaml, role: anchor, set: {centre: 3000 Hz, pace: 7 Hz}}
  Rain:
    recording: textures/rain
    sounds:
      Physically inspired: {patch: textures/rain, start: 1 s}
      Anchor: {patch: anchors/wash.yaml, role: anchor, set: {centre: 5000 Hz, pace: 9 Hz}}
  Stream:
    recording: textures/stream
    sounds:
      Physically inspired: {patch: physical/stream, start: 1 s}
      Anchor: {patch: anchors/wash.yaml, role: anchor, set: {centre: 1200 Hz, pace: 5 Hz}}
  Waves:
    recording: textures/waves
    sounds:
      Physically inspired: {patch: textures/waves, start: 1 s}
      Anchor: {patch: anchors/wash.yaml, role: anchor, set: {centre: 700 Hz, pace: 0.5 Hz}}
  Wind:
    recording: textures/wind
    sounds:
      Physically inspired: {patch: textures/wind, start: 1 s}
      Anchor: {patch: anchors/wash.yaml, role: anchor, set: {centre: 400 Hz, pace: 1 Hz}}
