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
nodes:
  beat: {type: smoother, in: 195 * (1 + 0.25 * agitation) / size}
  bee1: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: -0.9}
  bee2: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: -0.5}
  bee3: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: -0.2}
  bee4: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: 0.2}
  bee5: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: 0.5}
  bee6: {type: patch, file: ../parts/bee.yaml, wingbeat: beat, agitation: agitation, seat: 0.9}
  hum1: {type: band_noise, freq: beat, bandwidth: 0.12 * beat, falloff: 1.8 * beat, gain: 0.6}
  hum2: {type: band_noise, freq: 2 * beat, bandwidth: 0.24 * beat, falloff: 1.2 * beat, gain: 1}
  hum3: {type: band_noise, freq: 3 * beat, bandwidth: 0.36 * beat, falloff: 2 * beat, gain: 0.2}
  whirr: {type: band_noise, freq: 5.5 * beat, bandwidth: 4 * beat, falloff: 7 * beat, gain: 0.1}
  air: {type: noise, color: pink, gain: 0.28}
  hiss: {type: filter, in: air, mode: bandpass, freq: 14 * beat, q: 0.4}
  hum: {type: smoother, in: 2 * swarm}
  # Noise is unrelated to its own past, which therefore widens it.
  side: {type: delay, in: 0.6 * hum * (hum1 + hum2 + hum3 + whirr + hiss), time: 110 ms}
  mix:
    type: limiter
    in: 0.501 * (hum * (hum1 + hum2 + hum3 + whirr + hiss))
    left: 0.501 * (side + (0.1 + 0.7 * closeness) * (bee1.left + bee2.left + bee3.left + bee4.left + bee5.left + bee6.left))
    right: 0.501 * ((0.1 + 0.7 * closeness) * (bee1.right + bee2.right + bee3.right + bee4.right + bee5.right + bee6.right) - side)
    ceiling: -2 dB
outputs:
  left: mix.left
  right: mix.right
layout:
  beat: [0, 0]
  air: [0, 240]
  hum1: [240, 0]
  hum2: [240, 240]
  hum3: [240, 480]
  whirr: [240, 720]
  hiss: [240, 960]
  hum: [240, 1200]
  bee1: [480, 0]
  bee2: [480, 240]
  bee3: [480, 480]
  bee4: [480, 720]
  bee5: [480, 960]
  bee6: [480, 1200]
  side: [480, 1440]
  mix: [720, 0]
