# Trained with `thrum train hifi-wavegan --preset adversarial`. It holds no recorded audio.
thrum: 1
name: footsteps-gan
about: A footstep on any of eleven surfaces from a GAN, which follows no one recording
tags: [footstep, surfaces, neural, gan]
category: FEETHmn
credit: "Trained on steps from CDDA-Soundpacks' CC-Sounds (https://github.com/Fris0uman/CDDA-Soundpacks, CC BY-SA 4.0 as a whole), recorded for freesound.org by InspectorJ (sound 336598, CC BY), nuFF3 (477390-477396, CC BY), duckduckpony (204017, 204032-204035, CC BY), Flammos (613205, CC BY 3.0), spycrah (535222, CC BY 3.0), tatianafeudal (542258, CC BY 3.0), and under CC0 by SpliceSound, taure, kretopi, Ashe Kirk, ali-6868, GiocoSound, samulis and nathanaelj83"

inputs:
  hit: {type: trigger, about: Plays a new take}
  variation: {default: 1, min: 0, max: 1, about: How far the takes differ}
  class:
    type: choice
    options: &classes [barefoot, carpet, concrete, dirt, floor, grass, gravel, long-grass, metal, stone, water]
    about: The surface
  blend_class: {type: choice, options: *classes, default: carpet, about: Where blend leads}
  blend: {default: 0, min: 0, max: 1, about: From class to blend_class}

nodes:
  takes:
    type: neural_generator
    model: footsteps-gan.safetensors
    trigger: hit
    variation: variation
    classes: *classes
    class: class
    blend_class: blend_class
    blend: blend

outputs:
  out: takes
