# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: thunder
about: Rain that becomes thunder as loudness rises and the centroid falls
tags: [thunder, rain, storm, weather, neural]
category: THUN
credit: "Trained on thunder recorded by RHumphries (https://freesound.org/s/2523/, CC-BY)"

inputs:
  loudness: {default: 0.61, min: 0, max: 1, about: A-weighted level from -57 to -13 dB}
  centroid: {default: 0.08, min: 0, max: 1, about: Brightness from 275 to 7836 Hz}

nodes:
  net:
    type: noiseband_net
    file: thunder.safetensors
    controls: [loudness, centroid]
    shuffle: 150 ms

outputs:
  out: net
