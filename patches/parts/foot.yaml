# The heel lands, the foot rolls on to its ball, and the toes push off. A faster pace shortens the
# roll, until a runner lands almost flat. The patches in footsteps/ put a surface under it.
thrum: 1
name: Foot
about: The contacts and forces of one step. It makes no sound itself.
tags: [part, footstep]
category: FEETHmn
inputs:
  step: {type: trigger, about: The heel lands}
  weight: {default: 1, min: 0.4, max: 2, about: 1 is an adult}
  pace: {default: 1.8, min: 0.8, max: 4, about: Steps a second}
nodes:
  effort: {type: random, trigger: step, min: 0.8, max: 1}
  roll: {type: random, trigger: step, min: 0.16 / pace ^ 1.3, max: 0.26 / pace ^ 1.3}
  share: {type: random, trigger: step, min: 0.22, max: 0.5}
  slip: {type: random, trigger: step, distribution: log, min: 0.3, max: 1}
  heel: {type: trigger_delay, trigger: step * effort * (weight * pace / 1.8) ^ 0.3, time: 0}
  toe: {type: trigger_delay, trigger: heel * share, time: roll}
  land: {type: envelope, trigger: heel, attack: 6 ms, decay: 0.2 s + 2 * roll}
  settle:
    type: envelope
    trigger: toe * 1.3
    attack: 15 ms
    hold: 0.3 * roll
    decay: 0.2 s + 2 * roll
  push: {type: envelope, trigger: toe * slip, delay: 0.5 * roll, attack: 0.6 * roll, decay: 0.2 s}
outputs:
  contact: heel + toe
  force: land + settle
  scuff: push
layout:
  step: [0, 200]
  weight: [240, 60]
  pace: [240, 250]
  effort: [240, 130]
  roll: [480, 280]
  share: [480, 150]
  slip: [720, 240]
  heel: [480, 40]
  toe: [720, 140]
  land: [960, 0]
  settle: [960, 130]
  push: [960, 270]
  outputs.contact: [1200, 100]
  outputs.force: [1200, 40]
  outputs.scuff: [1200, 270]
