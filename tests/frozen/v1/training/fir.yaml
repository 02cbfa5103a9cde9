# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: fir
about: Move the controls to play it

inputs:
  loudness: {default: 0.9, min: 0, max: 1, about: A-weighted level from -72 to -10 dB}
  centroid: {default: 0.94, min: 0, max: 1, about: Brightness from 601 to 1551 Hz}

nodes:
  net:
    type: fir_noise_net
    file: fir.safetensors
    controls: [loudness, centroid]

outputs:
  out: net
