# A few bees fly close enough to be followed (parts/bee.yaml). The rest differ in wingbeat by some
# percent, so their harmonics merge into bands of noise: the nth band is n times as wide as the
# first, and from the fifth on they overlap into a continuous whirr.
thrum: 1
name: Bees
about: A swarm that hums, with single bees flying past.
tags: [bee, insect, animal, buzz, nature, ambience, loop]
category: ANMLInsc
inputs:
  swarm: {default: 0.5, min: 0, max: 1, about: The size of the swarm behind the nearest bees}
  closeness: {default: 0.5, min: 0, max: 1, about: How near the single bees come}
  agitation: {default: 0.4, min: 0, max: 1, about: From foraging to angry}
  size: {default: 1, min: 0.7, max: 1.6, about: Larger bees beat their wings more slowly}
presets:
  A few bumblebees: {swarm: 0, closeness: 1, agitation: 0.1, size: 1.6}
  Hive: {swarm: 1, closeness: 0}
  Angry: {swarm: 0.6, closeness: 0.9, agitation: 1, size: 0.7}
nodes:
  beat: {type: smoother, in: 195 * (1 + 0.25 * agitation) / size}
  bee1: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: -0.9}
  bee2: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: -0.5}
  bee3: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: -0.2}
  bee4: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: 0.2}
  bee5: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: 0.5}
  bee6: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: 0.9}
  # The swarm swells and shifts its pitch as groups of bees turn.
  mood: {type: lfo, shape: random, rate: 0.8 + 2 * agitation}
  swell: {type: lfo, shape: random, rate: 1.5 + 3 * agitation}
  hum1: {type: band_noise, freq: beat * (1 + 0.06 * mood), bandwidth: 0.15 * beat, falloff: 1.8 * beat, gain: 0.55 - 0.15 * swell}
  hum2: {type: band_noise, freq: 2 * beat * (1 + 0.06 * mood), bandwidth: 0.3 * beat, falloff: 1.6 * beat, gain: 0.6 + 0.2 * swell}
  hum3: {type: band_noise, freq: 3 * beat * (1 + 0.06 * mood), bandwidth: 0.45 * beat, falloff: 2 * beat, gain: 0.2 + 0.06 * mood}
  whirr: {type: band_noise, freq: 6 * beat, bandwidth: 5 * beat, falloff: 12 * beat, gain: 0.1 + 0.03 * swell}
  air: {type: noise, color: pink, gain: 0.28}
  hiss: {type: filter, in: air, mode: bandpass, freq: 14 * beat, q: 0.4}
  hum: {type: smoother, in: 2 * swarm}
  # Noise is unrelated to its own past, which therefore widens it.
  side: {type: delay, in: 0.6 * hum * (hum1 + hum2 + hum3 + whirr + hiss), time: 110 ms}
  mix:
    type: limiter
    in: -7.5 dB * (hum * (hum1 + hum2 + hum3 + whirr + hiss))
    left: -7.5 dB * (side + (0.2 + 1.6 * closeness) * (bee1.left + bee2.left + bee3.left + bee4.left + bee5.left + bee6.left))
    right: -7.5 dB * ((0.2 + 1.6 * closeness) * (bee1.right + bee2.right + bee3.right + bee4.right + bee5.right + bee6.right) - side)
    ceiling: -2 dB
outputs:
  left: mix.left
  right: mix.right
layout:
  swarm: [240, 930]
  closeness: [720, 0]
  agitation: [0, 580]
  size: [0, 640]
  beat: [240, 630]
  bee1: [720, 60]
  bee2: [720, 240]
  bee3: [720, 410]
  bee4: [720, 590]
  bee5: [720, 770]
  bee6: [720, 940]
  mood: [240, 510]
  swell: [240, 710]
  hum1: [480, 480]
  hum2: [480, 610]
  hum3: [480, 340]
  whirr: [480, 750]
  air: [240, 830]
  hiss: [480, 890]
  hum: [480, 1030]
  side: [720, 1120]
  mix: [960, 480]
  outputs.left: [1200, 510]
  outputs.right: [1200, 570]
