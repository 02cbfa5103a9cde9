# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: "hand-saw (follower)"
about: Its loudness follows the level of another sound
tags: [part, saw, neural]
category: TOOLHand
credit: "Trained on a hand saw recorded by Pingel (https://freesound.org/s/9886/, CC0), as cut by K. J. Piczak for ESC-50"

inputs:
  source: {type: audio, about: The sound to follow}
  floor: {default: -61.6 dB, min: -300 dB, max: 40 dB, about: The level that gives 0}
  ceiling: {default: -3.0 dB, min: -300 dB, max: 40 dB, about: The level that gives 1}
  offset: {default: 0, min: -1, max: 1, about: Added to the control}
  centroid: {default: 0.45, min: 0, max: 1, about: Brightness from 1943 to 10995 Hz}

nodes:
  # The A-weighted level, as training measures it.
  no_lows: {type: filter, in: source * 2 dB, mode: highpass, freq: 282 Hz, q: 0.333}
  weighted: {type: filter, in: no_lows, mode: lowpass, freq: 12.2 kHz, q: 0.5}
  level: {type: follower, in: weighted, mode: rms, window: 8 ms, attack: 0, release: 0}
  net:
    type: noiseband_net
    file: hand-saw.safetensors
    controls: ["log(max(level / floor, 1)) / log(max(ceiling / floor, 1.01)) + offset", centroid]
    shuffle: 150 ms

outputs:
  out: net
