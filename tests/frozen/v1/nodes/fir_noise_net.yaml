thrum: 1
nodes:
  it: {type: fir_noise_net, file: ../training/fir.safetensors, controls: [0.7, 0.4]}
  moved: {type: fir_noise_net, file: ../training/fir.safetensors, controls: [0.7, 0.4], gain: 0.8}
outputs:
  it_out: it.out
  moved_out: moved.out
