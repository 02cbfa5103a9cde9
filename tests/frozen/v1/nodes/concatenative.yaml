thrum: 1
nodes:
  it: {type: concatenative, file: ../fits/concatenative-grains.flac, grains: ../fits/concatenative-grains.safetensors, continuity: 30 ms}
  moved: {type: concatenative, file: ../fits/concatenative-grains.flac, grains: ../fits/concatenative-grains.safetensors, continuity: 30 ms, pitch: 0.8, gain: 0.8}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
