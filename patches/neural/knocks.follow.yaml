# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: "knocks (follower)"
about: Its loudness follows the level of another sound
tags: [part, knock, neural]
category: DOORKnck
credit: "Trained on knocks recorded by HunteR4708 (https://freesound.org/s/256512/, CC0), as cut by K. J. Piczak for ESC-50"

inputs:
  source: {type: audio, about: The sound to follow}
  floor: {default: -89.3 dB, min: -300 dB, max: 40 dB, about: The level that gives 0}
  ceiling: {default: -9.0 dB, min: -300 dB, max: 40 dB, about: The level that gives 1}
  offset: {default: 0, min: -1, max: 1, about: Added to the control}
  centroid: {default: 0.32, min: 0, max: 1, about: Brightness from 88 to 3987 Hz}

nodes:
  # The A-weighted level, as training measures it.
  no_lows: {type: filter, in: source * 2 dB, mode: highpass, freq: 282 Hz, q: 0.333}
  weighted: {type: filter, in: no_lows, mode: lowpass, freq: 12.2 kHz, q: 0.5}
  level: {type: follower, in: weighted, mode: rms, window: 8 ms, attack: 0, release: 0}
  net:
    type: noiseband_net
    file: knocks.safetensors
    controls: ["log(max(level / floor, 1)) / log(max(ceiling / floor, 1.01)) + offset", centroid]
    shuffle: 150 ms

outputs:
  out: net
