thrum: 1
name: modal
about: A modal fit of tap_001.flac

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

nodes:
  # The force on the object: a tap or a burst at each hit, and a scrape.
  contact: {type: trigger_delay, trigger: hit, time: 0.1875 ms * size}
  tap:     {type: impulse, trigger: contact, gain: (1 - burst) ^ 0.5}
  puff:    {type: envelope, trigger: contact, attack: 1 ms, decay: 10 ms}
  air:     {type: noise}
  grit:    {type: lfo, shape: random, rate: 20 Hz + 80 Hz * slide}
  force:
    type: shelf
    in: tap + air * (0.24 * burst ^ 0.5 * puff + 0.011 * slide * (1 + 0.8 * grit))
    mode: high
    freq: 2310 Hz / size
    gain: 32 ^ (hardness - 0.5)

  # What the modes leave of the recording. Damping above 1 fades it sooner.
  residue:
    type: residue_player
    file: modal-residue.flac
    trigger: hit
    rate: 1 / size
    gain: 0.0078
    rate_spread: 1 % * variation
    gain_spread: 20 % * variation
  fade:
    type: curve
    trigger: contact
    speed: max(damping - 1, 0) / size
    points: [{time: 0, value: 1}, {time: 0.66 s, value: 0, bend: -7}]
  knock:
    type: shelf
    in: residue * fade
    mode: high
    freq: 2310 Hz / size
    gain: 32 ^ (hardness - 0.5)

  # The ring.
  body:
    type: resonator_bank
    in: force / max(1, 4 ^ (hardness - 0.5))
    trigger: hit
    onset: 0.1875 ms * size
    pitch: 1 / size
    stretch: size
    damping: damping
    detail: detail
    freq_spread: 0.33 % * variation
    decay_spread: 20 % * variation
    gain_spread: 20 % * variation
    level_spread: 10 % * variation
    modes:
      - {freq: 27, decay: 0.0897, gain: 0.0131, phase: 0.68}
      - {freq: 58, decay: 0.103, gain: 0.0169, phase: 2.87}
      - {freq: 106, decay: 0.108, gain: 0.0149, phase: -0.65}
      - {freq: 128, decay: 0.117, gain: 0.0139, phase: 2.57}
      - {freq: 178, decay: 0.105, gain: 0.015, phase: 1.4}
      - {freq: 207, decay: 0.105, gain: 0.0106, phase: -0.91}
      - {freq: 221, decay: 0.136, gain: 0.00956, phase: -2.38}
      - {freq: 236, decay: 0.118, gain: 0.00928, phase: 2.27}
      - {freq: 269, decay: 0.108, gain: 0.014, phase: 1.25}
      - {freq: 294, decay: 0.0512, gain: 0.0844, phase: 0.5}
      - {freq: 331, decay: 0.0607, gain: 0.056, phase: -2.74}
      - {freq: 346, decay: 0.141, gain: 0.00903, phase: 2.86}
      - {freq: 357, decay: 0.107, gain: 0.0255, phase: 2.31}
      - {freq: 387, decay: 0.0899, gain: 0.0279, phase: 1.63}
      - {freq: 401, decay: 0.103, gain: 0.0241, phase: 1.05}
      - {freq: 413.8, decay: 0.214, gain: 0.0626, phase: -0.38}
      - {freq: 417.5, decay: 0.432, gain: 0.0427, phase: -1.34}
      - {freq: 420.03, decay: 0.3694, gain: 0.1932, phase: -1.981}
      - {freq: 422.48, decay: 0.262, gain: 0.2073, phase: -2.529}
      - {freq: 429.9, decay: 0.203, gain: 0.0432, phase: 2.25}
      - {freq: 438.4, decay: 0.142, gain: 0.0373, phase: 1.35}
      - {freq: 445, decay: 0.0164, gain: 0.0528, phase: 0.92}
      - {freq: 466, decay: 0.126, gain: 0.0138, phase: 0.68}
      - {freq: 492, decay: 0.0984, gain: 0.0188, phase: 0.57}
      - {freq: 504, decay: 0.0667, gain: 0.0618, phase: 0.21}
      - {freq: 545, decay: 0.0662, gain: 0.0203, phase: 0.43}
      - {freq: 580, decay: 0.0406, gain: 0.027, phase: -0.28}
      - {freq: 629, decay: 0.0993, gain: 0.00565, phase: -0.5}
      - {freq: 672, decay: 0.0631, gain: 0.0133, phase: 0.76}
      - {freq: 787, decay: 0.0325, gain: 0.00679, phase: -0.46}
      - {freq: 850, decay: 0.0384, gain: 0.00708, phase: -0.4}
      - {freq: 943, decay: 0.0672, gain: 0.0143, phase: 2.84}
      - {freq: 1004, decay: 0.055, gain: 0.0161, phase: 0.06}
      - {freq: 1051, decay: 0.0958, gain: 0.00368, phase: 0.71}
      - {freq: 1096, decay: 0.047, gain: 0.0211, phase: -0.14}
      - {freq: 1123, decay: 0.0262, gain: 0.029, phase: -0.59}
      - {freq: 1185, decay: 0.0639, gain: 0.0294, phase: -1.07}
      - {freq: 1231, decay: 0.0347, gain: 0.0345, phase: -1.78}
      - {freq: 1285, decay: 0.092, gain: 0.016, phase: 1.71}
      - {freq: 1299, decay: 0.0902, gain: 0.0207, phase: 0.89}
      - {freq: 1342, decay: 0.101, gain: 0.0453, phase: -1.82}
      - {freq: 1351.2, decay: 0.171, gain: 0.0334, phase: -2.5}
      - {freq: 1358.8, decay: 0.256, gain: 0.0232, phase: 2.8}
      - {freq: 1366.75, decay: 0.2429, gain: 0.1423, phase: 1.197}
      - {freq: 1370, decay: 0.3944, gain: 0.06127, phase: 0.508}
      - {freq: 1372.9, decay: 0.485, gain: 0.0166, phase: -0.17}
      - {freq: 1375.9, decay: 0.23, gain: 0.0384, phase: -0.77}
      - {freq: 1401, decay: 0.0493, gain: 0.0408, phase: -2.47}
      - {freq: 1444, decay: 0.0746, gain: 0.0236, phase: 3.08}
      - {freq: 1464, decay: 0.0666, gain: 0.0222, phase: 2.58}
      - {freq: 1507, decay: 0.0951, gain: 0.00885, phase: -0.1}
      - {freq: 1611, decay: 0.0444, gain: 0.0238, phase: 2.6}
      - {freq: 1672, decay: 0.0562, gain: 0.0142, phase: -2.72}
      - {freq: 1754, decay: 0.0372, gain: 0.0207, phase: 1.52}
      - {freq: 1833, decay: 0.0732, gain: 0.00356, phase: -2.92}
      - {freq: 1868, decay: 0.0687, gain: 0.00554, phase: 0.95}
      - {freq: 1945, decay: 0.0292, gain: 0.00542, phase: -3.12}
      - {freq: 2164, decay: 0.0516, gain: 0.00246, phase: 1.65}
      - {freq: 2304, decay: 0.03, gain: 0.00632, phase: 1.97}
      - {freq: 2423, decay: 0.0463, gain: 0.00713, phase: -3.12}
      - {freq: 2482, decay: 0.0677, gain: 0.0104, phase: 0.63}
      - {freq: 2538, decay: 0.0657, gain: 0.00767, phase: 2.89}
      - {freq: 2582, decay: 0.0865, gain: 0.00687, phase: -0.36}
      - {freq: 2646, decay: 0.0809, gain: 0.00761, phase: -2.43}
      - {freq: 2721, decay: 0.0504, gain: 0.0195, phase: 0.24}
      - {freq: 2796, decay: 0.12, gain: 0.00576, phase: -2.93}
      - {freq: 2844, decay: 0.0849, gain: 0.0129, phase: 2.45}
      - {freq: 2862, decay: 0.127, gain: 0.0102, phase: 1.58}
      - {freq: 2873, decay: 0.114, gain: 0.0221, phase: 0.93}
      - {freq: 2888, decay: 0.07753, gain: 0.3452, phase: 0.536}
      - {freq: 2898.4, decay: 0.219, gain: 0.0219, phase: -2.32}
      - {freq: 2902, decay: 0.00306, gain: 0.0328, phase: 1.27}
      - {freq: 2902.15, decay: 0.1066, gain: 0.4381, phase: -2.562}
      - {freq: 2911.9, decay: 0.183, gain: 0.00532, phase: -2.41}
      - {freq: 2931, decay: 0.0635, gain: 0.00712, phase: 2.09}
      - {freq: 2978, decay: 0.0901, gain: 0.0253, phase: 1.29}
      - {freq: 2995, decay: 0.0822, gain: 0.0258, phase: 0.47}
      - {freq: 3059, decay: 0.053, gain: 0.00914, phase: 0.45}
      - {freq: 3148, decay: 0.0509, gain: 0.0329, phase: 0.08}
      - {freq: 3203, decay: 0.039, gain: 0.0355, phase: -1.87}
      - {freq: 3297, decay: 0.0411, gain: 0.0127, phase: 1.14}
      - {freq: 3422, decay: 0.0618, gain: 0.0123, phase: -2.23}
      - {freq: 3485, decay: 0.0637, gain: 0.00712, phase: 0.84}
      - {freq: 3555, decay: 0.0451, gain: 0.016, phase: 1.33}
      - {freq: 3679, decay: 0.0325, gain: 0.0114, phase: -2.79}
      - {freq: 3796, decay: 0.0934, gain: 0.00249, phase: -1.42}
      - {freq: 3834, decay: 0.0856, gain: 0.00281, phase: -0.01}
      - {freq: 3911, decay: 0.0555, gain: 0.0073, phase: -1.84}
      - {freq: 3953, decay: 0.0343, gain: 0.00873, phase: 2.58}
      - {freq: 4030, decay: 0.0918, gain: 0.000943, phase: -0.82}
      - {freq: 4179, decay: 0.0383, gain: 0.00632, phase: 0.79}
      - {freq: 4248, decay: 0.0922, gain: 0.00172, phase: 1.67}
      - {freq: 4302, decay: 0.0413, gain: 0.00543, phase: -2.03}
      - {freq: 4399, decay: 0.0974, gain: 0.00128, phase: 0.07}
      - {freq: 4590, decay: 0.0496, gain: 0.00183, phase: -1.41}
      - {freq: 4881, decay: 0.0796, gain: 0.00146, phase: -2.11}
      - {freq: 4943, decay: 0.0275, gain: 0.00399, phase: -0.54}
      - {freq: 5077, decay: 0.0311, gain: 0.00247, phase: 1.92}
      - {freq: 5362, decay: 0.0247, gain: 0.00169, phase: 2.29}
      - {freq: 7571, decay: 0.0187, gain: 0.0011, phase: -2.42}

outputs:
  out: body + knock * residue_level / max(1, 4 ^ (hardness - 0.5))
