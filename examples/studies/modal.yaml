# The real-or-synthetic test of Barahona-Ríos, "Deep Learning for the Synthesis of Sound Effects",
# section 4.4: nine struck objects, each recorded and synthesised. Each `recording` is one hit that
# you supply. The thesis plays runs of hits; with a folder of takes for each object, add `hits: 5`.
study: 1
kind: real-or-synthetic
title: Recorded or synthetic?
instructions: |
  You will hear objects being struck. Some sounds are recordings, and some were made by a computer. Each plays only once.
questions:
  expertise:
    ask: How much do you know of sound design?
    options: [1 (nothing), 2, 3, 4, 5 (professional)]

recordings: recordings
duration: 2.5 s

sounds:
  Recorded: {}
  Modal: {fit: modal}

groups:
  Ceramic 1: {recording: impacts/ceramic-bell}
  Ceramic 2: {recording: impacts/ceramic-hit}
  Glass 1: {recording: impacts/glass-1}
  Glass 2: {recording: impacts/glass-2}
  Glass 3: {recording: impacts/glass-3}
  Metal 1: {recording: impacts/metal-bell}
  Metal 2: {recording: impacts/metal-clang}
  Metal 3: {recording: impacts/metal-pickaxe}
  Wood: {recording: impacts/wood-block}
