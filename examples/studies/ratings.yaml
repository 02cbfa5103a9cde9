# The rating test of Barahona-Ríos, "Deep Learning for the Synthesis of Sound Effects", section 6.4.
# Each `recording` is a folder of takes that you supply.
#
# The library's SpecSinGAN learnt one step on gravel. For another group, run `train specsingan` on one
# of its takes, and add that patch.
study: 1
kind: ratings
title: Plausibility and variation
instructions: |
  You will hear short actions, such as someone walking. Each plays only once, and has two questions.
scales:
  plausibility:
    ask: "How plausible is this sound as “{group}”?"
    low: not at all plausible
    high: completely plausible
  variation:
    ask: How much do the sounds within it vary?
    low: they are all the same
    high: they vary naturally
questions:
  expertise:
    ask: How much do you know of sound design?
    options: [1 (nothing), 2, 3, 4, 5 (professional)]

recordings: recordings
hits: 8
interval: 560 ms
jitter: 10 ms
duration: 5 s
repeats: 5

sounds:
  Recorded: {}
  Velvet: {fit: velvet --split never}

groups:
  Footsteps on concrete:
    recording: footsteps/concrete
    sounds: {Procedural: {patch: footsteps/concrete}}
  Footsteps on metal:
    recording: footsteps/metal
    sounds: {Procedural: {patch: footsteps/metal}}
  Footsteps on gravel:
    recording: footsteps/gravel
    sounds:
      Procedural: {patch: footsteps/gravel}
      SpecSinGAN: {patch: neural/gravel-step}
  Knocking on a door:
    recording: takes/knock-a
    sounds: {Procedural: {patch: doors/knock}}
