# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: "thunder (follower)"
about: Its loudness follows the level of another sound
tags: [part, thunder, neural]
category: THUN
credit: "Trained on thunder recorded by RHumphries (https://freesound.org/s/2523/, CC-BY)"

inputs:
  source: {type: audio, about: The sound to follow}
  floor: {default: -56.6 dB, min: -300 dB, max: 40 dB, about: The level that gives 0}
  ceiling: {default: -12.9 dB, min: -300 dB, max: 40 dB, about: The level that gives 1}
  offset: {default: 0, min: -1, max: 1, about: Added to the control}
  centroid: {default: 0.08, min: 0, max: 1, about: Brightness from 275 to 7836 Hz}

nodes:
  # The A-weighted level, as training measures it.
  no_lows: {type: filter, in: source * 2 dB, mode: highpass, freq: 282 Hz, q: 0.333}
  weighted: {type: filter, in: no_lows, mode: lowpass, freq: 12.2 kHz, q: 0.5}
  level: {type: follower, in: weighted, mode: rms, window: 8 ms, attack: 0, release: 0}
  net:
    type: noiseband_net
    file: thunder.safetensors
    controls: ["log(max(level / floor, 1)) / log(max(ceiling / floor, 1.01)) + offset", centroid]
    shuffle: 150 ms

outputs:
  out: net
