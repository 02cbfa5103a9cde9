# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: "thunder (resynthesis)"
about: Replays the curves on which it was trained
tags: [thunder, rain, storm, weather, neural]
category: THUN
credit: "Trained on thunder recorded by RHumphries (https://freesound.org/s/2523/, CC-BY)"
duration: 13 s

nodes:
  # The curves start early by the model's delay, so that the sound lines up with the recording.
  loudness: {type: stored_curve, file: thunder.safetensors, control: 1, start: 4.6667 ms, loop: true}
  centroid: {type: stored_curve, file: thunder.safetensors, control: 2, start: 4.6667 ms, loop: true}
  net:
    type: noiseband_net
    file: thunder.safetensors
    controls: [loudness, centroid]

outputs:
  out: net
