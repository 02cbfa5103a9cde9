# Trained with `thrum train specsingan`. It holds no recorded audio.
thrum: 1
name: gravel-step
about: A new take of one sound at each hit
tags: [footstep, gravel, crunch, neural]
category: FEETHmn
credit: "Trained on a step on gravel recorded by ali-6868 (https://freesound.org/s/384872/, CC0)"

inputs:
  hit: {type: trigger, about: Plays a new take}
  variation: {default: 1, min: 0, max: 1, about: How much the takes differ}

nodes:
  takes:
    type: neural_generator
    model: gravel-step.safetensors
    trigger: hit
    variation: variation
    retarget: 0.15
    layer_gain: 2 dB

outputs:
  out: takes
