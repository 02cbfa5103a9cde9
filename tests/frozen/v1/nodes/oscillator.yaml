thrum: 1
nodes:
  it: {type: oscillator, shape: saw, freq: 220 Hz, gain: -12 dB}
  shape_sine: {type: oscillator, freq: 220 Hz, gain: -12 dB, shape: sine}
  shape_triangle: {type: oscillator, freq: 220 Hz, gain: -12 dB, shape: triangle}
  shape_square: {type: oscillator, freq: 220 Hz, gain: -12 dB, shape: square}
  moved: {type: oscillator, shape: saw, freq: 220 Hz, gain: -12 dB, phase: 0.05, width: 0.4}
outputs:
  it_out: it.out
  shape_sine_out: shape_sine.out
  shape_triangle_out: shape_triangle.out
  shape_square_out: shape_square.out
  moved_out: moved.out
