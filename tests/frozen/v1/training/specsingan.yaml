# Trained with `thrum train specsingan`. It holds no recorded audio.
thrum: 1
name: specsingan
about: A new take of one sound at each hit

inputs:
  hit: {type: trigger, about: Plays a new take}
  variation: {default: 1, min: 0, max: 1, about: How much the takes differ}

nodes:
  takes:
    type: neural_generator
    model: specsingan.safetensors
    trigger: hit
    variation: variation
    retarget: 0.15
    layer_delay: 10 ms
    layer_gain: 2 dB

outputs:
  out: takes
