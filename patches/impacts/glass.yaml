# Fitted with `thrum fit modal --residue noise` to a glass recorded by adcbicycle
# (https://freesound.org/s/13931/, CC0), high-passed. It holds no recorded audio.
thrum: 1
name: Struck glass
about: A drinking glass, tapped
tags: [glass, hit, clink, bottle, ring, kitchen]
category: GLASImpt

inputs:
  hit:           {type: trigger, about: Strikes it; the velocity sets the level}
  variation:     {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}
  size:          {default: 1, min: 0.25, max: 4, about: Larger rings lower and longer}
  damping:       {default: 1, min: 0.25, max: 16, about: Higher dies sooner; 2 halves the ring}
  hardness:      {default: 0.5, min: 0, max: 1, about: From a soft mallet to a steel rod}
  burst:         {default: 0, min: 0, max: 1, about: From a clean tap to a burst of noise}
  slide:         {default: 0, min: 0, max: 1, about: Scrapes it for as long as this is above 0}
  detail:        {default: 1, min: 0, max: 1, about: The share of modes that play; less is cheaper}
  residue_level: {default: 1, min: 0, max: 4, about: The level of the knock and noise}

presets:
  Shot glass: {size: 0.5, hardness: 0.9}
  Punch bowl: {size: 3, hardness: 0.25}
  Held in the hand: {damping: 10, residue_level: 2}

nodes:
  # The force on the object: a tap or a burst at each hit, and a scrape.
  contact: {type: trigger_delay, trigger: hit, time: 0 ms * size}
  tap:     {type: impulse, trigger: contact, gain: (1 - burst) ^ 0.5}
  puff:    {type: envelope, trigger: contact, attack: 1 ms, decay: 10 ms}
  air:     {type: noise}
  grit:    {type: lfo, shape: random, rate: 20 Hz + 80 Hz * slide}
  force:
    type: shelf
    in: tap + air * (0.24 * burst ^ 0.5 * puff + 0.015 * slide * (1 + 0.8 * grit))
    mode: high
    freq: 4960 Hz / size
    gain: 32 ^ (hardness - 0.5)

  # What the modes leave, as bands of noise with a quick and a slow decay each.
  slow1:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.53 s * size / damping}
  slow2:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.53 s * size / damping}
  slow3:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.53 s * size / damping}
  slow4:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.41 s * size / damping}
  quick5: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.31 s * size / damping}
  slow5:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.53 s * size / damping}
  quick6: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.19 s * size / damping}
  slow6:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.53 s * size / damping}
  quick7: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.085 s * size / damping}
  slow7:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.53 s * size / damping}
  quick8: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.03 s * size / damping}
  slow8:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.41 s * size / damping}
  hiss: {type: noise}
  bands:
    type: filterbank
    in: hiss
    scale: erb
    low: 40 Hz
    high: 18000 Hz
    gains:
      - 0.044 * slow1
      - 0.067 * slow2
      - 0.073 * slow3
      - 0.055 * slow4
      - 0.063 * quick5 + 0.018 * slow5
      - 0.052 * quick6 + 0.02 * slow6
      - 0.07 * quick7 + 0.0053 * slow7
      - 0.036 * quick8 + 0.0018 * slow8
  knock:
    type: shelf
    in: bands
    mode: high
    freq: 4960 Hz / size
    gain: 32 ^ (hardness - 0.5)

  # The ring.
  body:
    type: resonator_bank
    in: force / max(1, 4 ^ (hardness - 0.5))
    trigger: hit
    onset: 0 ms * size
    pitch: 1 / size
    stretch: size
    damping: damping
    detail: detail
    freq_spread: 0.33 % * variation
    decay_spread: 20 % * variation
    gain_spread: 20 % * variation
    level_spread: 10 % * variation
    modes:
      - {freq: 171.5, decay: 0.265, gain: 0.0139, phase: -0.7}
      - {freq: 211, decay: 0.15, gain: 0.0222, phase: 2.01}
      - {freq: 240.5, decay: 0.253, gain: 0.0232, phase: 1.93}
      - {freq: 288.6, decay: 0.137, gain: 0.0225, phase: -1.3}
      - {freq: 304.6, decay: 0.1664, gain: 0.03289, phase: 0.361}
      - {freq: 348.4, decay: 0.279, gain: 0.0148, phase: -2.64}
      - {freq: 391.3, decay: 0.526, gain: 0.00607, phase: -1.67}
      - {freq: 451.4, decay: 0.345, gain: 0.00818, phase: -1.99}
      - {freq: 548.9, decay: 0.34, gain: 0.00829, phase: 0.51}
      - {freq: 577.4, decay: 0.281, gain: 0.0111, phase: 0.72}
      - {freq: 609.2, decay: 0.166, gain: 0.0224, phase: 0.76}
      - {freq: 630, decay: 0.222, gain: 0.022, phase: 2.46}
      - {freq: 654.1, decay: 0.1226, gain: 0.05434, phase: 2.654}
      - {freq: 703, decay: 0.03566, gain: 0.08843, phase: -2.259}
      - {freq: 757.2, decay: 0.1282, gain: 0.04475, phase: -2.13}
      - {freq: 791.1, decay: 0.287, gain: 0.00909, phase: 2.92}
      - {freq: 858.5, decay: 0.197, gain: 0.0243, phase: -2.01}
      - {freq: 920.1, decay: 0.113, gain: 0.0212, phase: 2.59}
      - {freq: 1177, decay: 0.04794, gain: 0.06065, phase: -0.932}
      - {freq: 1389, decay: 0.0235, gain: 0.0397, phase: -1.04}
      - {freq: 1604, decay: 0.0348, gain: 0.0587, phase: 0.25}
      - {freq: 1745, decay: 0.0223, gain: 0.0649, phase: 1.19}
      - {freq: 2118, decay: 0.0923, gain: 0.0194, phase: -1.03}
      - {freq: 2427.18, decay: 0.3582, gain: 0.1203, phase: -0.061}
      - {freq: 2437.34, decay: 0.4585, gain: 0.1043, phase: 0.091}
      - {freq: 2440.1, decay: 0.02838, gain: 0.1608, phase: 2.875}
      - {freq: 2713, decay: 0.0575, gain: 0.0259, phase: 1.46}
      - {freq: 2751.35, decay: 0.4839, gain: 0.04839, phase: 2.522}
      - {freq: 2762.96, decay: 0.4898, gain: 0.03281, phase: 0.545}
      - {freq: 3115, decay: 0.0769, gain: 0.0199, phase: 1.99}
      - {freq: 3370, decay: 0.00764, gain: 0.117, phase: 0.99}
      - {freq: 3710.16, decay: 0.4712, gain: 0.02052, phase: -3.061}
      - {freq: 3998, decay: 0.009125, gain: 0.2048, phase: -2.966}
      - {freq: 4293, decay: 0.03498, gain: 0.07579, phase: -0.327}
      - {freq: 4641.8, decay: 0.04585, gain: 0.1085, phase: 2.57}
      - {freq: 4756, decay: 0.056, gain: 0.046, phase: -2.66}
      - {freq: 4813.8, decay: 0.108, gain: 0.0183, phase: -2.31}
      - {freq: 4989, decay: 0.01588, gain: 0.1459, phase: -0.807}
      - {freq: 5425.2, decay: 0.2929, gain: 0.06083, phase: -2.63}
      - {freq: 5437, decay: 0.02798, gain: 0.08936, phase: -0.061}
      - {freq: 5850, decay: 0.037, gain: 0.0485, phase: 1.86}
      - {freq: 6008, decay: 0.0471, gain: 0.0342, phase: 0.32}
      - {freq: 6236, decay: 0.02103, gain: 0.1323, phase: 0.332}
      - {freq: 7999, decay: 0.00498, gain: 0.126, phase: 2.15}
      - {freq: 10207.6, decay: 0.09066, gain: 0.06028, phase: 1.263}
      - {freq: 10269, decay: 0.00765, gain: 0.118, phase: -1.61}
      - {freq: 11397, decay: 0.0941, gain: 0.00726, phase: 3.01}
      - {freq: 11936, decay: 0.0398, gain: 0.0173, phase: -0.03}

  # A hard hit on a large, undamped body would otherwise pass full scale.
  level:
    type: limiter
    in: body + knock * residue_level / max(1, 4 ^ (hardness - 0.5))
    ceiling: -1 dB
    lookahead: 0.5 ms

outputs:
  out: level
layout:
  hit: [0, 1130]
  variation: [720, 1420]
  size: [0, 990]
  damping: [240, 870]
  hardness: [480, 1720]
  burst: [240, 1720]
  slide: [240, 1810]
  detail: [720, 1350]
  residue_level: [960, 1150]
  contact: [240, 940]
  tap: [480, 1780]
  puff: [480, 1590]
  air: [480, 1890]
  grit: [480, 1950]
  force: [720, 1580]
  slow1: [480, 60]
  slow2: [480, 190]
  slow3: [480, 320]
  slow4: [480, 440]
  quick5: [480, 570]
  slow5: [480, 700]
  quick6: [480, 830]
  slow6: [480, 950]
  quick7: [480, 1080]
  slow7: [480, 1210]
  quick8: [480, 1330]
  slow8: [480, 1460]
  hiss: [480, 0]
  bands: [720, 550]
  knock: [960, 1000]
  body: [960, 1210]
  level: [1200, 1120]
  outputs.out: [1440, 1140]
