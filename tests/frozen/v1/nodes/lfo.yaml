thrum: 1
nodes:
  it: {type: lfo, shape: random, rate: 3 Hz}
  shape_sine: {type: lfo, rate: 3 Hz, shape: sine}
  shape_triangle: {type: lfo, rate: 3 Hz, shape: triangle}
  shape_saw: {type: lfo, rate: 3 Hz, shape: saw}
  shape_square: {type: lfo, rate: 3 Hz, shape: square}
  shape_steps: {type: lfo, rate: 3 Hz, shape: steps}
  moved: {type: lfo, shape: random, rate: 3 Hz, phase: 0.05, width: 0.4}
outputs:
  it_out: it.out
  shape_sine_out: shape_sine.out
  shape_triangle_out: shape_triangle.out
  shape_saw_out: shape_saw.out
  shape_square_out: shape_square.out
  shape_steps_out: shape_steps.out
  moved_out: moved.out
