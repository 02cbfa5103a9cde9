# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: "fir (resynthesis)"
about: Replays the curves on which it was trained
duration: 0.25 s

nodes:
  # The curves start early by the model's delay, so that the sound lines up with the recording.
  loudness: {type: stored_curve, file: fir.safetensors, control: 1, start: 5.4422 ms, loop: true}
  centroid: {type: stored_curve, file: fir.safetensors, control: 2, start: 5.4422 ms, loop: true}
  net:
    type: fir_noise_net
    file: fir.safetensors
    controls: [loudness, centroid]

outputs:
  out: net
