# The palms trap a pocket of air, which escapes as a short jet of noise and rings as a Helmholtz
# resonator. Cupped hands hold more air, so they ring lower and longer. The skin's slap adds highs.
thrum: 1
name: Hands
about: The dry sound of one clap.
tags: [part, clap]
category: FOLYHand
inputs:
  hit: {type: trigger}
  cupping: {default: 0.4, min: 0, max: 1, about: From flat fingers to cupped palms}
  variation: {default: 1, min: 0, max: 2, about: How much claps differ}
nodes:
  aim: {type: random, trigger: hit, distribution: normal, min: -0.4, max: 0.4}
  squeeze: {type: envelope, trigger: hit, attack: 0.2 ms, decay: 14 ms + 8 ms * cupping}
  jet: {type: noise, gain: squeeze}
  pocket:
    type: filter
    in: jet
    mode: bandpass
    freq: 2400 * 2 ^ (variation * aim - 2 * cupping)
    q: 2 + 3 * cupping
  slap: {type: filter, in: jet, mode: bandpass, freq: 2500 Hz, q: 0.6}
outputs:
  out: (1.2 + 2.6 * cupping) * pocket + (0.5 - 0.3 * cupping) * slap
layout:
  squeeze: [0, 0]
  aim: [240, 0]
  jet: [240, 240]
  pocket: [480, 0]
  slap: [480, 240]
