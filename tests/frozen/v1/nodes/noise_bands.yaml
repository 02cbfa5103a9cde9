thrum: 1
nodes:
  it: {type: noise_bands, levels: [1, 0.1, 0.4, 0.05, 0], top_k: 100, shift_start: 30, shift_step: 3}
  moved: {type: noise_bands, levels: [1, 0.1, 0.4, 0.05, 0], top_k: 100, shift_start: 30, shift_step: 3, top_min: 0.05, top_max: 1.6, shift: 0.05, shift_limit: 25.6, period: 0.24, gain: 0.8, loop_start: 0.05}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
