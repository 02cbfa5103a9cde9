# Fitted with `thrum fit modal --residue noise` to a metal object recorded by dheming
# (https://freesound.org/s/177783/, CC BY 4.0), sped up and damped. It holds no recorded audio.
thrum: 1
name: Struck metal
about: A metal part with a dense clang
tags: [metal, hit, clang, ring, industrial]
category: METLImpt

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
  Spanner: {size: 0.45, hardness: 0.9}
  Boiler: {size: 3.5, hardness: 0.3}
  Clamped: {damping: 10, residue_level: 2}

nodes:
  # The force on the object: a tap or a burst at each hit, and a scrape.
  contact: {type: trigger_delay, trigger: hit, time: 0 ms * size}
  tap:     {type: impulse, trigger: contact, gain: (1 - burst) ^ 0.5}
  puff:    {type: envelope, trigger: contact, attack: 1 ms, decay: 10 ms}
  air:     {type: noise}
  grit:    {type: lfo, shape: random, rate: 20 Hz + 80 Hz * slide}
  force:
    type: shelf
    in: tap + air * (0.24 * burst ^ 0.5 * puff + 0.014 * slide * (1 + 0.8 * grit))
    mode: high
    freq: 8000 Hz / size
    gain: 32 ^ (hardness - 0.5)

  # What the modes leave, as bands of noise with a quick and a slow decay each.
  quick1: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.69 s * size / damping}
  slow1:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.9 s * size / damping}
  slow2:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.9 s * size / damping}
  slow3:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.69 s * size / damping}
  slow4:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.69 s * size / damping}
  slow5:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.41 s * size / damping}
  slow6:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.53 s * size / damping}
  slow7:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.41 s * size / damping}
  quick8: {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.19 s * size / damping}
  slow8:  {type: envelope, trigger: contact, attack: 0.2 ms, decay: 0.24 s * size / damping}
  hiss: {type: noise}
  bands:
    type: filterbank
    in: hiss
    scale: erb
    low: 40 Hz
    high: 18000 Hz
    gains:
      - 0.011 * quick1 + 0.0032 * slow1
      - 0.047 * slow2
      - 0.073 * slow3
      - 0.067 * slow4
      - 0.085 * slow5
      - 0.1 * slow6
      - 0.085 * slow7
      - 0.073 * quick8 + 0.029 * slow8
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
      - {freq: 193, decay: 0.0213, gain: 0.0278, phase: -3.01}
      - {freq: 327, decay: 0.0412, gain: 0.057, phase: -1.52}
      - {freq: 414, decay: 0.291, gain: 0.00845, phase: -2.99}
      - {freq: 481.7, decay: 0.132, gain: 0.0184, phase: 0.41}
      - {freq: 576, decay: 0.062, gain: 0.0389, phase: -0.56}
      - {freq: 688, decay: 0.0939, gain: 0.0209, phase: -2.02}
      - {freq: 766.02, decay: 0.696, gain: 0.0154, phase: 2.36}
      - {freq: 771.26, decay: 1.96, gain: 0.00339, phase: -0.52}
      - {freq: 977, decay: 0.0123, gain: 0.0811, phase: -0.25}
      - {freq: 1303.2, decay: 0.636, gain: 0.0137, phase: 1.57}
      - {freq: 1318.4, decay: 0.237, gain: 0.0093, phase: -2.16}
      - {freq: 1569.6, decay: 0.299, gain: 0.0144, phase: -1.32}
      - {freq: 1589, decay: 0.1189, gain: 0.04482, phase: 0.725}
      - {freq: 1602.8, decay: 0.538, gain: 0.0175, phase: 2.4}
      - {freq: 1614.53, decay: 0.9231, gain: 0.01749, phase: -2.281}
      - {freq: 1944, decay: 0.3321, gain: 0.03139, phase: 0.927}
      - {freq: 2289, decay: 0.137, gain: 0.0236, phase: 1.53}
      - {freq: 2304.98, decay: 0.7092, gain: 0.02331, phase: -2.027}
      - {freq: 2321.31, decay: 1.128, gain: 0.02356, phase: -2.461}
      - {freq: 2332.3, decay: 0.245, gain: 0.0126, phase: 0.09}
      - {freq: 2713.3, decay: 0.231, gain: 0.0137, phase: -0.61}
      - {freq: 3094.4, decay: 0.1774, gain: 0.04088, phase: 2.932}
      - {freq: 3107.96, decay: 0.2911, gain: 0.04888, phase: -1.22}
      - {freq: 3134.5, decay: 0.332, gain: 0.0142, phase: -1.05}
      - {freq: 3153.7, decay: 0.157, gain: 0.0218, phase: 0.61}
      - {freq: 3525, decay: 0.1714, gain: 0.04598, phase: -2.495}
      - {freq: 3535.12, decay: 0.6512, gain: 0.04248, phase: 1.954}
      - {freq: 3545.2, decay: 0.188, gain: 0.0382, phase: 1.195}
      - {freq: 3560.35, decay: 0.3681, gain: 0.03383, phase: -0.592}
      - {freq: 3836, decay: 0.009161, gain: 0.1566, phase: -1.02}
      - {freq: 3981.6, decay: 0.1856, gain: 0.03916, phase: 0.141}
      - {freq: 4011.9, decay: 0.3453, gain: 0.0349, phase: 2.199}
      - {freq: 4452, decay: 0.216, gain: 0.0177, phase: -0.95}
      - {freq: 4473.6, decay: 0.261, gain: 0.0237, phase: 0.72}
      - {freq: 4663.45, decay: 0.833, gain: 0.0125, phase: -1.77}
      - {freq: 4669.37, decay: 1.18, gain: 0.0107, phase: 0.87}
      - {freq: 4675.64, decay: 1.207, gain: 0.01502, phase: 1.04}
      - {freq: 4703, decay: 1.06, gain: 0.0131, phase: -1.68}
      - {freq: 4785, decay: 0.581, gain: 0.0156, phase: 1.19}
      - {freq: 4895.7, decay: 0.387, gain: 0.0131, phase: -0.49}
      - {freq: 4917.68, decay: 0.2625, gain: 0.1111, phase: -1.189}
      - {freq: 4954.3, decay: 0.2668, gain: 0.02835, phase: 1.158}
      - {freq: 5089, decay: 0.006463, gain: 0.215, phase: 1.534}
      - {freq: 5091, decay: 0.085, gain: 0.0258, phase: -1.15}
      - {freq: 5183.9, decay: 1.32, gain: 0.0067, phase: 0.72}
      - {freq: 5391.2, decay: 0.1248, gain: 0.1133, phase: 2.312}
      - {freq: 5432.3, decay: 0.09857, gain: 0.08469, phase: -1.61}
      - {freq: 5479.7, decay: 0.139, gain: 0.0228, phase: 0.29}
      - {freq: 5632, decay: 0.0801, gain: 0.0229, phase: -1.38}
      - {freq: 5657.26, decay: 0.5518, gain: 0.02451, phase: 0.081}
      - {freq: 5920, decay: 0.0509, gain: 0.0292, phase: 2.93}
      - {freq: 6361, decay: 0.184, gain: 0.0199, phase: 0.34}
      - {freq: 6628.6, decay: 0.183, gain: 0.012, phase: 0.6}
      - {freq: 6833.56, decay: 0.1623, gain: 0.1107, phase: -1.564}
      - {freq: 6878.7, decay: 0.2452, gain: 0.03915, phase: 0.835}
      - {freq: 6921.9, decay: 0.517, gain: 0.0124, phase: -2.43}
      - {freq: 7032, decay: 0.008383, gain: 0.1659, phase: 1.191}
      - {freq: 7229.8, decay: 0.3, gain: 0.0113, phase: 2.28}
      - {freq: 7248.3, decay: 0.372, gain: 0.0213, phase: -2.36}
      - {freq: 7296.2, decay: 0.2303, gain: 0.03907, phase: 1.539}
      - {freq: 7335.9, decay: 0.128, gain: 0.0197, phase: -1.23}
      - {freq: 7592.3, decay: 0.0981, gain: 0.0266, phase: 1.35}
      - {freq: 7720, decay: 0.0391, gain: 0.0507, phase: 2.35}
      - {freq: 7879, decay: 0.0294, gain: 0.0435, phase: -2.71}
      - {freq: 7957.2, decay: 0.4162, gain: 0.02477, phase: -1.847}
      - {freq: 8189.7, decay: 0.2543, gain: 0.02907, phase: 1.966}
      - {freq: 8248.5, decay: 0.22, gain: 0.0133, phase: -2.02}
      - {freq: 8295.6, decay: 0.161, gain: 0.0109, phase: -1.22}
      - {freq: 8605.5, decay: 0.2678, gain: 0.03175, phase: -1.421}
      - {freq: 8722, decay: 0.0378, gain: 0.0234, phase: 1.43}
      - {freq: 9002.3, decay: 0.143, gain: 0.0144, phase: 1.85}
      - {freq: 9181.1, decay: 0.143, gain: 0.023, phase: 2.35}
      - {freq: 9619.3, decay: 0.22, gain: 0.0153, phase: -1}
      - {freq: 9697.6, decay: 0.16, gain: 0.0209, phase: -2.25}
      - {freq: 10008.9, decay: 0.177, gain: 0.011, phase: 2.11}
      - {freq: 10566.5, decay: 0.283, gain: 0.00853, phase: 1.16}
      - {freq: 10994.7, decay: 0.141, gain: 0.0144, phase: 2.4}
      - {freq: 11571.5, decay: 0.15, gain: 0.0188, phase: 1.64}
      - {freq: 12020, decay: 0.118, gain: 0.0151, phase: 0.2}
      - {freq: 12313, decay: 0.0404, gain: 0.0263, phase: 1.78}
      - {freq: 12624, decay: 0.0985, gain: 0.0159, phase: 1.99}
      - {freq: 13176.2, decay: 0.195, gain: 0.0172, phase: 2.67}
      - {freq: 13765, decay: 0.0337, gain: 0.0512, phase: 1.68}
      - {freq: 13996, decay: 0.0222, gain: 0.0563, phase: 2.86}
      - {freq: 14289, decay: 0.0225, gain: 0.0481, phase: -2.57}
      - {freq: 14687, decay: 0.0244, gain: 0.0479, phase: 2.95}
      - {freq: 14947, decay: 0.0209, gain: 0.079, phase: -1.95}
      - {freq: 15150.5, decay: 0.12, gain: 0.0391, phase: 0.09}
      - {freq: 15234.6, decay: 0.181, gain: 0.03607, phase: -3.021}
      - {freq: 15300, decay: 0.1069, gain: 0.04493, phase: -0.198}
      - {freq: 15436, decay: 0.0901, gain: 0.0245, phase: 2.01}
      - {freq: 15490.3, decay: 0.177, gain: 0.0138, phase: 2.27}
      - {freq: 15655, decay: 0.0254, gain: 0.0561, phase: -2.49}
      - {freq: 15945, decay: 0.0128, gain: 0.0975, phase: -1.08}
      - {freq: 16189, decay: 0.0736, gain: 0.0282, phase: 1.52}
      - {freq: 16384.2, decay: 0.132, gain: 0.017, phase: -0.37}
      - {freq: 17396, decay: 0.124, gain: 0.0142, phase: 1.65}
      - {freq: 17490, decay: 0.103, gain: 0.0193, phase: -1.04}
      - {freq: 18798, decay: 0.0668, gain: 0.0192, phase: -1.56}
      - {freq: 19150.3, decay: 0.216, gain: 0.0223, phase: 1.34}
      # A plate has many more modes than a fit can tell apart. These fill in, some 12 dB down.
      - {freq: 877, decay: 0.46, gain: 0.0025, phase: -2.6}
      - {freq: 903, decay: 0.41, gain: 0.0049, phase: -1.2}
      - {freq: 927, decay: 0.37, gain: 0.0045, phase: -2.1}
      - {freq: 952, decay: 0.32, gain: 0.0051, phase: 3.1}
      - {freq: 1001, decay: 0.64, gain: 0.004, phase: -1.4}
      - {freq: 1004, decay: 0.39, gain: 0.0041, phase: -1.1}
      - {freq: 1050, decay: 0.81, gain: 0.0043, phase: 0.4}
      - {freq: 1080, decay: 0.46, gain: 0.0036, phase: -2.3}
      - {freq: 1126, decay: 1, gain: 0.0049, phase: -2.0}
      - {freq: 1179, decay: 0.9, gain: 0.0051, phase: 2.5}
      - {freq: 1214, decay: 0.9, gain: 0.0037, phase: 3.0}
      - {freq: 1263, decay: 0.45, gain: 0.0059, phase: 1.3}
      - {freq: 1284, decay: 0.63, gain: 0.0048, phase: 2.6}
      - {freq: 1329, decay: 0.48, gain: 0.0042, phase: 2.4}
      - {freq: 1392, decay: 0.37, gain: 0.0051, phase: 2.6}
      - {freq: 1430, decay: 0.38, gain: 0.0036, phase: -1.1}
      - {freq: 1477, decay: 0.28, gain: 0.0066, phase: -1.4}
      - {freq: 1538, decay: 0.53, gain: 0.0068, phase: 1.3}
      - {freq: 1568, decay: 0.63, gain: 0.0055, phase: 0.5}
      - {freq: 1611, decay: 0.48, gain: 0.0049, phase: 2.7}
      - {freq: 1682, decay: 0.41, gain: 0.0062, phase: 1.4}
      - {freq: 1755, decay: 0.47, gain: 0.0078, phase: -2.7}
      - {freq: 1799, decay: 0.51, gain: 0.0048, phase: 2.3}
      - {freq: 1826, decay: 0.63, gain: 0.0085, phase: -1.6}
      - {freq: 1894, decay: 0.8, gain: 0.006, phase: 1.3}
      - {freq: 1946, decay: 0.55, gain: 0.0045, phase: 1.1}
      - {freq: 2015, decay: 0.84, gain: 0.0036, phase: 1.4}
      - {freq: 2079, decay: 0.5, gain: 0.0082, phase: -2.1}
      - {freq: 2160, decay: 0.71, gain: 0.0057, phase: -2.8}
      - {freq: 2293, decay: 0.28, gain: 0.0037, phase: -1.0}
      - {freq: 2341, decay: 0.45, gain: 0.0042, phase: -1.0}
      - {freq: 2374, decay: 0.37, gain: 0.008, phase: 1.5}
      - {freq: 2525, decay: 0.4, gain: 0.0085, phase: 1.3}
      - {freq: 2573, decay: 0.26, gain: 0.0073, phase: -1.1}
      - {freq: 2627, decay: 0.32, gain: 0.0086, phase: -2.3}
      - {freq: 2760, decay: 0.31, gain: 0.0065, phase: -2.2}
      - {freq: 2888, decay: 0.27, gain: 0.012, phase: -0.5}
      - {freq: 2894, decay: 0.35, gain: 0.0071, phase: -2.7}
      - {freq: 2993, decay: 0.25, gain: 0.0066, phase: 0.8}
      - {freq: 3142, decay: 0.46, gain: 0.015, phase: 3.1}
      - {freq: 3218, decay: 0.32, gain: 0.0081, phase: 0.6}
      - {freq: 3370, decay: 0.41, gain: 0.013, phase: -1.5}
      - {freq: 3460, decay: 0.34, gain: 0.0062, phase: -2.9}
      - {freq: 3575, decay: 0.27, gain: 0.013, phase: -1.6}
      - {freq: 3658, decay: 0.29, gain: 0.0079, phase: -1.8}
      - {freq: 3834, decay: 0.29, gain: 0.0087, phase: 0.9}
      - {freq: 3923, decay: 0.4, gain: 0.015, phase: 1.4}
      - {freq: 4084, decay: 0.43, gain: 0.007, phase: -2.8}
      - {freq: 4220, decay: 0.98, gain: 0.0035, phase: -2.5}
      - {freq: 4418, decay: 0.86, gain: 0.0042, phase: 2.6}
      - {freq: 4537, decay: 0.8, gain: 0.0059, phase: -0.8}
      - {freq: 4599, decay: 1.1, gain: 0.0026, phase: -1.2}
      - {freq: 4885, decay: 0.76, gain: 0.0024, phase: -0.3}
      - {freq: 4978, decay: 0.66, gain: 0.0032, phase: 0.6}
      - {freq: 5088, decay: 0.26, gain: 0.0069, phase: 2.7}
      - {freq: 5260, decay: 0.19, gain: 0.0056, phase: 0.4}
      - {freq: 5494, decay: 0.14, gain: 0.0087, phase: -0.7}
      - {freq: 5628, decay: 0.1, gain: 0.0044, phase: 2.2}
      - {freq: 5918, decay: 0.29, gain: 0.0074, phase: -2.9}
      - {freq: 6121, decay: 0.26, gain: 0.0081, phase: -0.0}
      - {freq: 6264, decay: 0.2, gain: 0.0086, phase: -1.4}
      - {freq: 6511, decay: 0.28, gain: 0.0083, phase: 1.9}
      - {freq: 6822, decay: 0.36, gain: 0.0048, phase: -1.7}
      - {freq: 6948, decay: 0.23, gain: 0.0055, phase: 1.1}
      - {freq: 7285, decay: 0.3, gain: 0.0094, phase: -2.5}
      - {freq: 7391, decay: 0.37, gain: 0.005, phase: -0.5}
      - {freq: 7567, decay: 0.18, gain: 0.0099, phase: 3.0}
      - {freq: 7974, decay: 0.18, gain: 0.006, phase: -1.7}
      - {freq: 8248, decay: 0.29, gain: 0.0069, phase: 0.1}
      - {freq: 8370, decay: 0.26, gain: 0.0096, phase: 1.6}
      - {freq: 8647, decay: 0.26, gain: 0.0077, phase: -1.5}
      - {freq: 9177, decay: 0.2, gain: 0.005, phase: -0.6}
      - {freq: 9517, decay: 0.25, gain: 0.0045, phase: -2.2}
      - {freq: 9659, decay: 0.13, gain: 0.0046, phase: 2.4}
      - {freq: 9898, decay: 0.21, gain: 0.0041, phase: -0.6}
      - {freq: 10412, decay: 0.25, gain: 0.0049, phase: -0.2}
      - {freq: 10852, decay: 0.16, gain: 0.0051, phase: 1.0}
      - {freq: 11143, decay: 0.23, gain: 0.0032, phase: 0.8}
      - {freq: 11382, decay: 0.21, gain: 0.0063, phase: 0.8}
      - {freq: 11614, decay: 0.17, gain: 0.0052, phase: 2.4}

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
  detail: [720, 1180]
  residue_level: [960, 980]
  contact: [240, 820]
  tap: [480, 1520]
  puff: [480, 1400]
  air: [480, 1630]
  grit: [480, 1700]
  force: [720, 1350]
  quick1: [480, 60]
  slow1: [480, 190]
  slow2: [480, 320]
  slow3: [480, 440]
  slow4: [480, 570]
  slow5: [480, 700]
  slow6: [480, 830]
  slow7: [480, 950]
  quick8: [480, 1080]
  slow8: [480, 1210]
  hiss: [480, 0]
  bands: [720, 430]
  knock: [960, 830]
  body: [960, 1040]
  level: [1200, 940]
  outputs.out: [1440, 950]
