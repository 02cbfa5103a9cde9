# A tuned bell's partials are the hum, prime, tierce, quint and nominal, at 0.5, 1, 1.2, 1.5 and 2
# times its note, and then the rim's higher modes. No casting is quite round, so each is a pair that
# beats. The clapper's contact, about a millisecond, sets how many of them speak.
thrum: 1
name: Church bell
about: A large bronze bell, struck by its clapper.
tags: [bell, church, toll, chime, tower, metal, hit]
category: BELLLrg
inputs:
  hit: {type: trigger, about: Strikes it; the velocity sets the level}
  size: {default: 1, min: 0.4, max: 2.5, about: From a ship's bell to a cathedral's bourdon}
  hardness: {default: 0.6, min: 0, max: 1, about: From a muffled clapper to bare iron}
  ring: {default: 1, min: 0.15, max: 1.2, about: From cracked to long}
  distance: {default: 0.4, min: 0, max: 1, about: From the belfry to across the town}
presets:
  Ship's bell: {size: 0.4, hardness: 1, ring: 0.6, distance: 0.1}
  Funeral toll: {size: 2.2, hardness: 0.3, distance: 0.7}
  Cracked: {size: 1.3, hardness: 0.9, ring: 0.15, distance: 0.2}
nodes:
  blow: {type: impulse, trigger: hit}
  contact: {type: filter, in: blow, freq: (700 Hz + 7 kHz * hardness ^ 1.5) / size, q: 0.6}
  bronze:
    type: resonator_bank
    in: contact
    trigger: hit
    pitch: 1 / size
    stretch: 1.5 * ring * size ^ 0.2
    layers: 2
    freq_spread: 0.05 %
    gain_spread: 45 %
    modes:
      - [196, 7.5, 0.2]
      - [196.7, 7, 0.07]
      - [391, 5.5, -0.45]
      - [392.6, 5, -0.25]
      - [467, 6, 0.8]
      - [468.1, 5.5, 0.3]
      - [591, 3.5, -0.15]
      - [593.5, 3.5, -0.1]
      - [784, 5, 1]
      - [785.5, 4.6, 0.35]
      - [985, 2.2, -0.25]
      - [1011, 2, 0.2]
      - [1046, 2.4, -0.3]
      - [1174, 3.6, 0.8]
      - [1176.4, 3.3, 0.3]
      - [1283, 1.6, -0.2]
      - [1452, 1.5, 0.2]
      - [1497, 1.3, -0.15]
      - [1627, 2.8, 0.7]
      - [1630, 2.5, 0.3]
      - [1782, 1.2, -0.2]
      - [1893, 1.1, 0.2]
      - [2018, 1.1, -0.15]
      - [2124, 2.1, 0.55]
      - [2128, 1.9, 0.2]
      - [2310, 0.9, -0.2]
      - [2488, 0.9, 0.15]
      - [2659, 1.6, -0.45]
      - [2664, 1.4, -0.15]
      - [2871, 0.8, 0.15]
      - [3040, 0.7, -0.15]
      - [3222, 1.2, 0.35]
      - [3465, 0.6, -0.15]
      - [3805, 0.9, 0.3]
      - [4090, 0.5, -0.12]
      - [4404, 0.7, 0.22]
      - [4730, 0.4, -0.12]
      - [5012, 0.55, 0.18]
      - [5630, 0.45, -0.15]
      - [6260, 0.35, 0.12]
      - [6910, 0.3, -0.1]
      - [7570, 0.25, 0.1]
  clank:
    type: noisy_impacts
    trigger: hit
    gain: 0.5 + 3 * hardness
    pitch: 1 / size
    ripple: 5 dB
    bands: [[300 Hz, 300 ms, 1], [2 kHz, 350 ms, 0.8], [9 kHz, 180 ms, 0.1]]
  air: {type: filter, in: bronze + clank, freq: 16 kHz / (1 + 7 * distance), q: 0.55}
  town: {type: reverb, in: air, size: 2, decay: 1.5 s + 2 s * distance, damping: 0.5, mix: 0.25 + 0.5 * distance}
  level: {type: limiter, in: town * -14.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  hit: [0, 230]
  size: [240, 250]
  hardness: [240, 310]
  ring: [480, 120]
  distance: [720, 10]
  blow: [240, 170]
  contact: [480, 190]
  bronze: [720, 70]
  clank: [720, 280]
  air: [960, 120]
  town: [1200, 0]
  level: [1440, 30]
  outputs.out: [1680, 120]
