# Fitted with `thrum fit modal --residue noise` to a knock on wood recorded by RutgerMuller
# (https://freesound.org/s/103999/, CC0), high-passed. It holds no recorded audio.
thrum: 1
name: Struck wood
about: A wooden panel, knocked
tags: [wood, hit, knock, thud, crate]
category: WOODImpt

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
  Claves: {size: 0.45, hardness: 0.9, damping: 0.5}
  Beam: {size: 3.5, hardness: 0.3}
  Rough blow: {burst: 1, damping: 3, residue_level: 3}

nodes:
  # The force on the object: a tap or a burst at each hit, and a scrape.
  contact: {type: trigger_delay, trigger: hit, time: 0 ms * size}
  tap:     {type: impulse, trigger: contact, gain: (1 - burst) ^ 0.5}
  puff:    {type: envelope, trigger: contact, attack: 1 ms, decay: 10 ms}
  air:     {type: noise}
  grit:    {type: lfo, shape: random, rate: 20 Hz + 80 Hz * slide}
  force:
    type: shelf
    in: tap + air * (0.24 * burst ^ 0.5 * puff + 0.019 * slide * (1 + 0.8 * grit))
    mode: high
    freq: 1880 Hz / size
    gain: 32 ^ (hardness - 0.5)

  # What the modes leave, as bands of noise with a quick and a slow decay each.
  slow1:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.53 s * size / damping}
  slow2:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.53 s * size / damping}
  slow3:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.41 s * size / damping}
  slow4:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.24 s * size / damping}
  slow5:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.11 s * size / damping}
  slow6:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.085 s * size / damping}
  quick7: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.03 s * size / damping}
  slow7:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.085 s * size / damping}
  quick8: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.01 s * size / damping}
  slow8:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.065 s * size / damping}
  hiss: {type: noise}
  bands:
    type: filterbank
    in: hiss
    scale: erb
    low: 40 Hz
    high: 18000 Hz
    gains:
      - 0.12 * slow1
      - 0.1 * slow2
      - 0.093 * slow3
      - 0.11 * slow4
      - 0.097 * slow5
      - 0.026 * slow6
      - 0.012 * quick7 + 0.006 * slow7
      - 0.0017 * quick8 + 0.0058 * slow8
  knock:
    type: shelf
    in: bands
    mode: high
    freq: 1880 Hz / size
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
      - {freq: 299.2, decay: 0.05813, gain: 0.06125, phase: -2.272}
      - {freq: 396.5, decay: 0.1777, gain: 0.03568, phase: -1.522}
      - {freq: 401, decay: 0.007272, gain: 0.3462, phase: 1.366}
      - {freq: 447.7, decay: 0.09828, gain: 0.07058, phase: -2.185}
      - {freq: 579.6, decay: 0.06183, gain: 0.1569, phase: 1.913}
      - {freq: 652.9, decay: 0.04356, gain: 0.13, phase: -2.333}
      - {freq: 741.6, decay: 0.1199, gain: 0.06381, phase: 0.113}
      - {freq: 959.4, decay: 0.06379, gain: 0.09512, phase: -2.651}
      - {freq: 1029.7, decay: 0.03895, gain: 0.1997, phase: -2.585}
      - {freq: 1220, decay: 0.03407, gain: 0.1742, phase: -1.679}
      - {freq: 1329.6, decay: 0.05437, gain: 0.07192, phase: -1.69}
      - {freq: 1415.5, decay: 0.03119, gain: 0.2942, phase: 0.658}
      - {freq: 1534.8, decay: 0.07414, gain: 0.05336, phase: -1.646}
      - {freq: 1686.1, decay: 0.03561, gain: 0.1356, phase: -1.094}
      - {freq: 1821.3, decay: 0.03499, gain: 0.1435, phase: 2.124}
      - {freq: 2029.4, decay: 0.04869, gain: 0.05534, phase: -1.847}

  # A hard hit on a large, undamped body would otherwise pass full scale.
  level:
    type: limiter
    in: body + knock * residue_level / max(1, 4 ^ (hardness - 0.5))
    ceiling: -1 dB
    lookahead: 0.5 ms

outputs:
  out: level
layout:
  hit: [0, 980]
  variation: [720, 1240]
  size: [0, 860]
  damping: [240, 750]
  hardness: [480, 1330]
  burst: [240, 1480]
  slide: [240, 1570]
  detail: [720, 1170]
  residue_level: [960, 970]
  contact: [240, 820]
  tap: [480, 1520]
  puff: [480, 1400]
  air: [480, 1630]
  grit: [480, 1700]
  force: [720, 1350]
  slow1: [480, 60]
  slow2: [480, 190]
  slow3: [480, 320]
  slow4: [480, 440]
  slow5: [480, 570]
  slow6: [480, 700]
  quick7: [480, 830]
  slow7: [480, 950]
  quick8: [480, 1080]
  slow8: [480, 1210]
  hiss: [480, 0]
  bands: [720, 420]
  knock: [960, 830]
  body: [960, 1040]
  level: [1200, 930]
  outputs.out: [1440, 950]
