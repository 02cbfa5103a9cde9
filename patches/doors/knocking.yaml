# The inputs are the features by which Barahona-Ríos, "Deep Learning for the Synthesis of Sound
# Effects", section 5.5.2, tells one emotion's knocking from another's.
thrum: 1
name: Knocking
about: Someone knocking at a door, from timid to furious.
tags: [door, knock, wood, bang]
category: DOORKnck
inputs:
  hit: {type: trigger, about: Starts a run of knocks; the velocity sets the level}
  count: {default: 4, min: 1, max: 16, about: The number of knocks}
  rate: {default: 5, min: 1.5, max: 10, unit: Hz, about: Knocks a second}
  regularity: {default: 0.85, min: 0, max: 1, about: From stumbling to as even as a clock}
  crescendo: {default: 0, min: -1, max: 1, about: At 1 the last knock is 15 dB above the first; at -1 below}
presets:
  Polite: {count: 2, rate: 4, regularity: 1}
  Urgent: {count: 9, rate: 8, crescendo: 0.6}
  Weary: {count: 4, rate: 1.8, regularity: 0.3, crescendo: -0.8}
nodes:
  knocks:
    type: clock
    trigger: hit
    count: count
    rate: rate
    jitter: 0.8 * (1 - regularity)
    spread: 0.1 + 0.25 * (1 - regularity)
  # The loudest knock keeps its level, whichever end it is at.
  force:
    type: smoother
    in: 15 dB ^ (crescendo * min(1, knocks.index / max(1, count - 1)) - max(0, crescendo) * min(1, count - 1))
    rise: 0
  door:
    type: patch
    file: knock.yaml
    hit: knocks * force
    hardness: 0.4 + 0.25 * force
    rattle: 0.25 * force
outputs:
  out: door
layout:
  hit: [0, 300]
  count: [0, 110]
  rate: [0, 170]
  regularity: [0, 230]
  crescendo: [240, 50]
  knocks: [240, 110]
  force: [480, 60]
  door: [720, 0]
  outputs.out: [960, 0]
