thrum: 1
nodes:
  it: {type: noiseband_net, file: ../training/bands.safetensors, controls: [0.7, 0.4]}
  moved: {type: noiseband_net, file: ../training/bands.safetensors, controls: [0.7, 0.4], top_k: 0.05, top_min: 0.05, top_max: 1.6, shift: 0.05, shift_start: 0.05, shift_step: 0.05, shift_limit: 25.6, period: 0.24, gain: 0.8, loop_start: 0.05}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
