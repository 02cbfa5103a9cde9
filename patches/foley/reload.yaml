# The catch clicks and the magazine slides out; the new one slides in and is slapped home; the slide
# is drawn back against its spring and slams forward. Each stop is a few knocks of tight-fitting steel.
thrum: 1
name: Reload
about: A gun's magazine is changed and its slide is racked.
tags: [reload, gun, weapon, magazine, cock, pistol, rifle, mechanism]
category: GUNMech
inputs:
  reload: {type: trigger, about: Starts it; the velocity sets the level}
  length: {default: 1.4 s, min: 0.6 s, max: 3 s, about: How long it all takes}
  size: {default: 1, min: 0.7, max: 1.8, about: From a pistol to a machine gun}
  rack: {default: 1, min: 0, max: 1, about: How hard the slide is racked; 0 leaves it}
  wear: {default: 0.3, min: 0, max: 1, about: From tight and oiled to loose and gritty}
presets:
  Quick pistol: {length: 0.7 s, size: 0.7, wear: 0}
  Magazine only: {length: 1.2 s, rack: 0}
  Old machine gun: {length: 2.6 s, size: 1.8, wear: 1}
nodes:
  fumble: {type: random, trigger: reload, min: 0.88, max: 1.12}
  haste: {type: random, trigger: reload, min: 0.85, max: 1.15}
  meet: {type: trigger_delay, trigger: reload, time: 0.4 * length * fumble}
  home: {type: trigger_delay, trigger: meet, time: 0.11 * length * haste}
  grip: {type: trigger_delay, trigger: home * rack, time: 0.24 * length * haste}
  back: {type: trigger_delay, trigger: grip, time: 0.07 * length * fumble}
  slam: {type: trigger_delay, trigger: back, time: 0.11 * length * haste}
  travel: {type: envelope, trigger: reload * 0.7 + meet * 0.8 + grip, attack: 0.045 * length, hold: 0.02 * length, decay: 0.1 s}
  burrs: {type: noise, color: velvet, density: 5 kHz - 4 kHz * wear, gain: travel * (0.3 + 0.5 * wear)}
  rails: {type: filter, in: burrs, mode: bandpass, freq: (2 kHz + 1.8 kHz * travel) / size, q: 1.3}
  stops:
    type: noisy_impacts
    trigger: reload * 0.4 + meet * 0.25 + home * 0.9 + grip * 0.25 + back * 0.6 + slam
    count: 3 + 4 * wear
    burst: (90 ms + 150 ms * wear) * size
    gain_range: 12 dB
    pitch: 1 / size
    pitch_range: 3 st
    ripple: 8 dB
    bands: [[500 Hz, 45 ms, 0.7], [1.6 kHz, 45 ms, 1], [4.5 kHz, 40 ms, 0.8], [13 kHz, 25 ms, 0.3]]
  steel:
    type: resonator_bank
    in: stops + rails
    trigger: reload + meet + grip
    pitch: 1 / size
    stretch: 0.6
    layers: 2
    freq_spread: 8 %
    gain_spread: 50 %
    modes: [[1240, 0.06, 1], [1930, 0.08, -1], [2710, 0.1, 1], [3480, 0.09, -1], [4560, 0.12, 0.9], [5890, 0.1, -0.8], [7420, 0.08, 0.7], [9300, 0.06, -0.6]]
  palm:
    type: noisy_impacts
    trigger: home + slam * 0.7
    gain: 2
    pitch: 1 / size
    attack: 1 ms
    bands: [[170 Hz, 90 ms, 1], [700 Hz, 50 ms, 0.4]]
  room: {type: reverb, in: stops + rails + 0.004 * steel + palm, size: 0.3, decay: 0.3 s, mix: 0.12}
  level: {type: limiter, in: room * -3.5 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  reload: [0, 150]
  length: [240, 230]
  size: [1440, 170]
  rack: [720, 150]
  wear: [1200, 170]
  fumble: [240, 110]
  haste: [480, 210]
  meet: [480, 110]
  home: [720, 210]
  grip: [960, 150]
  back: [1200, 230]
  slam: [1440, 240]
  travel: [1200, 30]
  burrs: [1440, 50]
  rails: [1680, 10]
  stops: [1680, 140]
  steel: [1920, 0]
  palm: [1920, 210]
  room: [2160, 110]
  level: [2400, 100]
  outputs.out: [2640, 190]
