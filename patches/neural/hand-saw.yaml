# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: hand-saw
about: A hand saw in wood; each swell of loudness is a stroke
tags: [saw, tool, wood, cut, neural]
category: TOOLHand
credit: "Trained on a hand saw recorded by Pingel (https://freesound.org/s/9886/, CC0), as cut by K. J. Piczak for ESC-50"

inputs:
  loudness: {default: 0.73, min: 0, max: 1, about: A-weighted level from -62 to -3 dB}
  centroid: {default: 0.45, min: 0, max: 1, about: Brightness from 1943 to 10995 Hz}

nodes:
  net:
    type: noiseband_net
    file: hand-saw.safetensors
    controls: [loudness, centroid]
    shuffle: 150 ms

outputs:
  out: net
