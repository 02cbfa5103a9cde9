# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: "hand-saw (resynthesis)"
about: Replays the curves on which it was trained
tags: [saw, tool, wood, cut, neural]
category: TOOLHand
credit: "Trained on a hand saw recorded by Pingel (https://freesound.org/s/9886/, CC0), as cut by K. J. Piczak for ESC-50"
duration: 5 s

nodes:
  # The curves start early by the model's delay, so that the sound lines up with the recording.
  loudness: {type: stored_curve, file: hand-saw.safetensors, control: 1, start: 5.0794 ms, loop: true}
  centroid: {type: stored_curve, file: hand-saw.safetensors, control: 2, start: 5.0794 ms, loop: true}
  net:
    type: noiseband_net
    file: hand-saw.safetensors
    controls: [loudness, centroid]

outputs:
  out: net
