thrum: 1
nodes:
  it: {type: stored_curve, file: ../training/bands.safetensors, control: 2, loop: true}
  moved: {type: stored_curve, file: ../training/bands.safetensors, control: 2, loop: true, speed: 0.8, start: 0.05}
outputs:
  it_out: it.out
  moved_out: moved.out
