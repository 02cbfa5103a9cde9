# All of it follows the air's speed U, which gusts on several time scales, the slower the stronger.
# Eddies that pass the listener buffet at low frequencies, with a pressure that goes as U squared.
# Flow over rough things rushes, louder and brighter with U. A branch or wire of diameter d sheds
# vortices at 0.2 U / d (the Strouhal relation), and so whistles at a pitch that follows the gusts.
# A gap resonates at its own pitch, but only near the speed that suits it. Leaves knock together
# once the wind can lift them.
thrum: 1
name: Wind
about: Gusting wind that rushes, whistles and stirs leaves.
tags: [wind, weather, storm, air, nature, ambience, loop]
category: WIND
inputs:
  speed: {default: 10, min: 3, max: 25, about: The mean speed in metres a second}
  gustiness: {default: 0.45, min: 0, max: 1, about: How far the speed swings}
  whistle: {default: 0.2, min: 0, max: 1, about: Wires and gaps that sing}
  leaves: {default: 0.04, min: 0, max: 1, about: Foliage that rustles}
  buffet: {default: 0.5, min: 0, max: 1, about: The rumble of the air at the ears}
presets:
  Breeze in trees: {speed: 5, whistle: 0, leaves: 1, buffet: 0.1}
  Whistling: {speed: 14, whistle: 1, buffet: 0.1}
  Gale: {speed: 25, gustiness: 0.9, buffet: 1}
nodes:
  drift: {type: lfo, shape: random, rate: 0.3 Hz}
  # Gusts come at uneven intervals, but a lull never lasts.
  gust: {type: lfo, rate: 0.16 + 0.07 * drift}
  flurry: {type: lfo, shape: random, rate: 1.3 Hz}
  eddy: {type: lfo, shape: random, rate: 9 Hz}
  u: {type: smoother, in: speed * exp(gustiness * (0.3 * gust + 0.13 * drift + 0.12 * flurry))}
  # The level is kept to a range that a mix can use; in nature it grows faster with the mean speed.
  force: {type: smoother, in: u * u / (10 * speed)}
  air: {type: noise, gain: force * exp(0.35 * eddy)}
  rumble: {type: filter, in: air, mode: bandpass, freq: 30 + 4 * u, q: 1.2}
  boom: {type: filter, in: rumble, mode: lowpass, freq: 25 * u}
  rough: {type: noise, color: pink, gain: force}
  rush: {type: filter, in: rough, mode: lowpass, freq: 150 * u, q: 0.3}
  twig: {type: band_noise, freq: 0.2 * u / 0.0045, bandwidth: 3 * u, falloff: 40 * u, gain: force}
  wire: {type: band_noise, freq: 0.2 * u / 0.0026, bandwidth: 1.5 * u, falloff: 25 * u, gain: force}
  gap:
    type: band_noise
    freq: 240 + 3 * u
    bandwidth: 20 Hz
    falloff: 200 Hz
    gain: force * exp((13 - u) * (u - 13) / 16)
  rustle:
    type: noisy_impacts
    rate: 25 * max(u - 4, 0)
    gain: -16 dB * force * leaves
    gain_range: 12 dB
    gain_skew: 1
    attack: 15 ms
    pitch_range: 5 st
    ripple: 4 dB
    bands: [{freq: 2 kHz, decay: 60 ms}, {freq: 6 kHz, decay: 45 ms, gain: -5 dB}]
  # Noise is unrelated to its own past, which therefore widens it.
  side: {type: delay, in: 0.6 * buffet * boom + 0.07 * rush, time: 70 ms}
  mix:
    type: limiter
    in: 2.61 * (buffet * boom + 0.1 * rush + 0.6 * whistle * gap)
    left: 2.61 * (side + whistle * (0.35 * twig + 0.08 * wire) + rustle.left)
    right: 2.61 * (whistle * (0.2 * twig + 0.17 * wire) + rustle.right - side)
    ceiling: -2 dB
outputs:
  left: mix.left
  right: mix.right
layout:
  drift: [0, 0]
  gust: [240, 0]
  flurry: [240, 240]
  u: [480, 0]
  eddy: [720, 0]
  force: [720, 240]
  air: [960, 0]
  rumble: [1200, 0]
  rough: [1200, 240]
  boom: [1440, 0]
  rush: [1440, 240]
  twig: [1680, 0]
  wire: [1680, 240]
  gap: [1680, 480]
  rustle: [1680, 720]
  side: [1680, 1200]
  mix: [1920, 0]
