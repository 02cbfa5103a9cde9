# Fitted with `thrum fit modal --residue noise` to a ceramic bell recorded by jagadamba
# (https://freesound.org/s/254756/, CC BY), high-passed. It holds no recorded audio.
thrum: 1
name: Struck ceramic
about: A small piece of china, tapped
tags: [ceramic, hit, cup, plate, clink, kitchen]
category: CERMImpt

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
  Espresso cup: {size: 0.5, hardness: 0.9}
  Large urn: {size: 3, hardness: 0.25}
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
    in: tap + air * (0.24 * burst ^ 0.5 * puff + 0.019 * slide * (1 + 0.8 * grit))
    mode: high
    freq: 8000 Hz / size
    gain: 32 ^ (hardness - 0.5)

  # What the modes leave, as bands of noise with a quick and a slow decay each.
  quick1: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.03 s * size / damping}
  quick2: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.018 s * size / damping}
  quick3: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.01 s * size / damping}
  slow3:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.41 s * size / damping}
  quick4: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.008 s * size / damping}
  slow4:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.14 s * size / damping}
  quick5: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.05 s * size / damping}
  slow5:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.19 s * size / damping}
  quick6: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.11 s * size / damping}
  slow6:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.14 s * size / damping}
  quick7: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.11 s * size / damping}
  slow7:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.14 s * size / damping}
  slow8:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.03 s * size / damping}
  hiss: {type: noise}
  bands:
    type: filterbank
    in: hiss
    scale: erb
    low: 40 Hz
    high: 18000 Hz
    gains:
      - 0.0054 * quick1
      - 0.017 * quick2
      - 0.0095 * quick3 + 0.00066 * slow3
      - 0.015 * quick4 + 0.00078 * slow4
      - 0.015 * quick5 + 0.0032 * slow5
      - 0.014 * quick6 + 0.0057 * slow6
      - 0.023 * quick7 + 0.0067 * slow7
      - 0.025 * slow8
  knock:
    type: shelf
    in: bands
    mode: high
    freq: 8000 Hz / size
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
      - {freq: 1047, decay: 0.003, gain: 0.0175, phase: 2.59}
      - {freq: 2962, decay: 0.00679, gain: 0.0915, phase: 1.2}
      - {freq: 3565, decay: 0.0174, gain: 0.00764, phase: -0.27}
      - {freq: 4027, decay: 0.122, gain: 0.00451, phase: -0.76}
      - {freq: 4095.6, decay: 0.654, gain: 0.00196, phase: -0.98}
      - {freq: 4113.7, decay: 0.3795, gain: 0.02469, phase: -1.813}
      - {freq: 4118.68, decay: 0.5221, gain: 0.02076, phase: 2.051}
      - {freq: 4122.28, decay: 0.4907, gain: 0.02371, phase: 0.677}
      - {freq: 4129, decay: 0.615, gain: 0.00595, phase: 2.08}
      - {freq: 4170, decay: 0.0831, gain: 0.00879, phase: 1.71}
      - {freq: 4246, decay: 0.0775, gain: 0.00809, phase: 1.67}
      - {freq: 4775, decay: 0.003, gain: 0.118, phase: -2.26}
      - {freq: 5950, decay: 0.00321, gain: 0.145, phase: -1.86}
      - {freq: 6331, decay: 0.0145, gain: 0.0147, phase: 0.33}
      - {freq: 7645, decay: 0.003742, gain: 0.2499, phase: 1.916}
      - {freq: 8120, decay: 0.0294, gain: 0.0122, phase: 0.11}
      - {freq: 8821, decay: 0.0407, gain: 0.0142, phase: -1.66}
      - {freq: 8936, decay: 0.00427, gain: 0.1978, phase: -0.408}
      - {freq: 10004, decay: 0.00751, gain: 0.0752, phase: 2.71}
      - {freq: 10189, decay: 0.0427, gain: 0.0434, phase: 2.25}
      - {freq: 10239.5, decay: 0.139, gain: 0.05493, phase: 1.573}
      - {freq: 10280.2, decay: 0.08279, gain: 0.1125, phase: 0.453}
      - {freq: 10289.47, decay: 0.1094, gain: 0.2806, phase: -1.272}
      - {freq: 10323, decay: 0.143, gain: 0.00816, phase: 0.12}
      - {freq: 10559, decay: 0.009, gain: 0.103, phase: 2.77}
      - {freq: 11065, decay: 0.0115, gain: 0.0219, phase: 1.76}
      - {freq: 11844, decay: 0.003, gain: 0.0525, phase: 1.16}
      - {freq: 14441, decay: 0.00618, gain: 0.0183, phase: -2.71}
      - {freq: 15303, decay: 0.0322, gain: 0.023, phase: -2.88}
      - {freq: 15600, decay: 0.0251, gain: 0.0373, phase: 1.16}
      - {freq: 16683, decay: 0.0303, gain: 0.0361, phase: -2.08}
      - {freq: 16774, decay: 0.0354, gain: 0.0217, phase: 1.16}

  # A hard hit on a large, undamped body would otherwise pass full scale.
  level:
    type: limiter
    in: body + knock * residue_level / max(1, 4 ^ (hardness - 0.5))
    ceiling: -1 dB
    lookahead: 0.5 ms

outputs:
  out: level
layout:
  hit: [0, 1200]
  variation: [720, 1500]
  size: [0, 1050]
  damping: [240, 930]
  hardness: [480, 1840]
  burst: [240, 1840]
  slide: [240, 1930]
  detail: [720, 1440]
  residue_level: [960, 1240]
  contact: [240, 1000]
  tap: [480, 1910]
  puff: [480, 1720]
  air: [480, 2010]
  grit: [480, 2080]
  force: [720, 1700]
  quick1: [480, 60]
  quick2: [480, 190]
  quick3: [480, 320]
  slow3: [480, 440]
  quick4: [480, 570]
  slow4: [480, 700]
  quick5: [480, 830]
  slow5: [480, 950]
  quick6: [480, 1080]
  slow6: [480, 1210]
  quick7: [480, 1330]
  slow7: [480, 1460]
  slow8: [480, 1590]
  hiss: [480, 0]
  bands: [720, 620]
  knock: [960, 1090]
  body: [960, 1300]
  level: [1200, 1220]
  outputs.out: [1440, 1230]
