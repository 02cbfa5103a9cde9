# Trained with `thrum train hifi-wavegan`. It holds no recorded audio.
thrum: 1
name: adversarial
about: A neural generator that makes a new take at every hit

inputs:
  hit:         {type: trigger, about: Plays a new take}
  variation:   {default: 1, min: 0, max: 1, about: How far the takes differ}
  class:       {type: choice, options: &classes [tin, wood], about: The kind of sound}
  blend_class: {type: choice, options: *classes, default: wood, about: Where blend leads}
  blend:       {default: 0, min: 0, max: 1, about: From class to blend_class}

nodes:
  takes:
    type: neural_generator
    model: adversarial.safetensors
    trigger: hit
    variation: variation
    classes: *classes
    class: class
    blend_class: blend_class
    blend: blend

outputs:
  out: takes
