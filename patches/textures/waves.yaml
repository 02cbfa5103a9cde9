# A wave steepens, plunges and runs up the beach. The plunge drives a cloud of air under, which
# booms as a whole while its bubbles roar; the large bubbles rise out first, so the sound thins to
# the hiss of foam; and the backwash rolls pebbles. Small waves lap in between, and the rest of the
# shore is a steady, dull surf.
thrum: 1
name: Waves
about: Sea waves that break on a beach.
tags: [water, sea, beach, surf, nature, ambience, loop]
category: WATRSurf
inputs:
  height: {default: 0.5, min: 0, max: 1, about: From ripples to breakers}
  period: {default: 5, min: 3, max: 14, about: The seconds between waves}
  foam: {default: 0.5, min: 0, max: 1, about: The hiss that follows each wave}
  pebbles: {default: 0.2, min: 0, max: 1, about: From sand to shingle}
  distance: {default: 0.3, min: 0, max: 1, about: From the water's edge to the dunes}
presets:
  Lake shore: {height: 0, period: 3, foam: 0.1, distance: 0}
  Shingle beach: {height: 0.6, foam: 0.8, pebbles: 1, distance: 0.1}
  Distant surf: {height: 1, period: 11, distance: 1}
nodes:
  swell: {type: clock, rate: 1 / period, jitter: 0.35, spread: 0.4}
  steep: {type: random, trigger: swell, min: 0.5, max: 1.1}
  where: {type: random, trigger: swell, min: -0.5, max: 0.5}
  plunge: {type: envelope, trigger: swell, attack: steep, hold: 0.2 s, decay: 1.1 * period}
  runup: {type: envelope, trigger: swell, delay: steep, attack: 0.9 s, decay: 1.7 * period}
  backwash: {type: envelope, trigger: swell, delay: 0.4 * period, attack: 1 s, decay: period}
  lap: {type: lfo, shape: random, rate: 1.1 Hz}
  churn: {type: lfo, shape: random, rate: 8 Hz}
  surge: {type: smoother, in: (0.1 * exp(0.9 * lap) + plunge ^ 1.5) * exp(0.22 * churn) * (0.4 + 1.2 * height)}
  side_of_wave: {type: smoother, in: where, rise: 3 s}
  cloud: {type: noise, gain: surge + 0.15 * runup}
  body: {type: filter, in: cloud, mode: bandpass, freq: (700 - 500 * height) * (1 + 0.7 * runup), q: 0.35}
  roar: {type: filter, in: body, freq: (4500 + 7000 * plunge) * (1.2 - distance), q: 0.5}
  bubbles:
    type: chirped_impacts
    rate: 500 + 900 * plunge
    gain: 0.22 * (surge + 0.25 * runup) * (1 - distance)
    gain_range: 18 dB
    gain_skew: 1.3
    freq: 1100 Hz
    pitch_range: 36 st
    distribution: normal
    decay: 35 ms
    decay_tilt: -0.8
    rise: 0.15
    rise_range: 3
    attack: 0.7 ms
    position: side_of_wave
    width: 0.7
  fizz:
    type: noisy_impacts
    rate: 700 Hz
    gain: 0.22 * foam * (0.15 + runup + plunge) * (1.1 - distance)
    gain_range: 14 dB
    gain_skew: 1
    ripple: 5 dB
    bands: [{freq: 2 kHz, decay: 25 ms}, {freq: 5 kHz, decay: 18 ms, gain: -2 dB}, {freq: 12 kHz, decay: 12 ms, gain: -10 dB}]
  stones:
    type: modal_impacts
    rate: 1200 * pebbles * backwash
    gain: -28 dB * (1.1 - distance) * pebbles ^ 0.5
    gain_range: 20 dB
    gain_skew: 1.5
    pitch_range: 10 st
    detune: 3 st
    modes: [{freq: 2400 Hz, decay: 10 ms}, {freq: 4700 Hz, decay: 6 ms}]
  sea: {type: noise, color: pink, gain: (0.03 + 0.08 * distance) * (0.4 + 1.2 * height)}
  surf: {type: filter, in: sea, mode: bandpass, freq: 250 Hz, q: 0.25}
  breaker: {type: pan, in: 0.5 * roar + surf, position: side_of_wave}
  # Noise is unrelated to its own past, which therefore widens it.
  side: {type: delay, in: 0.22 * roar + 0.6 * surf, time: 60 ms}
  mix:
    type: limiter
    left: 1.35 * (breaker.left + side + bubbles.left + fizz.left + stones.left)
    right: 1.35 * (breaker.right - side + bubbles.right + fizz.right + stones.right)
    ceiling: -2 dB
outputs:
  left: mix.left
  right: mix.right
layout:
  swell: [0, 0]
  steep: [240, 0]
  plunge: [480, 0]
  lap: [480, 240]
  churn: [480, 480]
  runup: [720, 0]
  surge: [720, 240]
  cloud: [960, 0]
  where: [1200, 0]
  body: [1200, 240]
  sea: [1200, 480]
  backwash: [1440, 0]
  side_of_wave: [1440, 240]
  roar: [1440, 480]
  surf: [1440, 720]
  bubbles: [1680, 0]
  fizz: [1680, 480]
  stones: [1680, 960]
  breaker: [1680, 1440]
  side: [1680, 1680]
  mix: [1920, 0]
