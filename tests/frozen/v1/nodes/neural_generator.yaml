thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: neural_generator, model: ../training/wavegan.safetensors, trigger: hit, classes: [wood, tin], blend_class: tin, blend: 0.3}
  moved: {type: neural_generator, model: ../training/wavegan.safetensors, trigger: hit, classes: [wood, tin], blend_class: tin, blend: 0.3, variation: 0.8, rate: 0.8, gain: 0.8, retarget: 0.12, layer_delay: 0.05}
outputs:
  it_out: it.out
  moved_out: moved.out
