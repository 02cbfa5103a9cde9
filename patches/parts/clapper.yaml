# A person claps at a pace of their own, a little unevenly, with hands that keep their shape.
thrum: 1
name: Clapper
about: One person who applauds.
tags: [part, applause]
category: CRWDApls
inputs:
  pace: {default: 4, min: 1, max: 7, about: The claps a second of a typical person}
  cupping: {default: 0.4, min: 0, max: 1, about: From flat fingers to cupped palms}
  seat: {default: 0, min: -1, max: 1, about: From left to right}
nodes:
  haste: {type: random, min: 0.75, max: 1.25}
  shape: {type: random, min: -0.35, max: 0.35}
  start: {type: random, min: 0, max: 0.3 s}
  join: {type: trigger_delay, time: start}
  beat: {type: clock, trigger: join, rate: pace * haste, jitter: 0.15, spread: 0.6}
  hands: {type: patch, file: hands.yaml, hit: beat, cupping: cupping + shape}
  place: {type: pan, in: hands, position: seat}
outputs:
  left: place.left
  right: place.right
layout:
  start: [0, 0]
  haste: [240, 0]
  join: [240, 240]
  shape: [480, 0]
  beat: [480, 240]
  hands: [720, 0]
  place: [960, 0]
