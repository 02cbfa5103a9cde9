# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: knocks
about: The body of a knock on a door; a falling loudness makes a knock
tags: [door, knock, wood, neural]
category: DOORKnck
credit: "Trained on knocks recorded by HunteR4708 (https://freesound.org/s/256512/, CC0), as cut by K. J. Piczak for ESC-50"

inputs:
  loudness: {default: 0.6, min: 0, max: 1, about: A-weighted level from -89 to -9 dB}
  centroid: {default: 0.32, min: 0, max: 1, about: Brightness from 88 to 3987 Hz}

nodes:
  net:
    type: noiseband_net
    file: knocks.safetensors
    controls: [loudness, centroid]
    shuffle: 150 ms

outputs:
  out: net
