thrum: 1
nodes:
  it: {type: texture, file: ../fits/texture-texture.ogg, stretch: 100 ms, pitch: -2 st}
  moved: {type: texture, file: ../fits/texture-texture.ogg, stretch: 100 ms, pitch: -2 st, gain: 0.8, detune: 0.016}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
