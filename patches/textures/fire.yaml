# A preset of the physical model, whose file explains it.
thrum: 1
name: Fireplace
about: A wood fire in a hearth.
tags: [fire, crackle, indoor, ambience, loop]
category: FIRECrkl
inputs:
  size: {default: 0.35, min: 0, max: 1, about: From embers to a bonfire}
  crackle: {default: 0.5, min: 0, max: 1, about: How often the wood snaps}
  moisture: {default: 0.4, min: 0, max: 1, about: Wet wood hisses and sizzles}
  draught: {default: 0.2, min: 0, max: 1, about: How much moving air fans the flames}
presets:
  Embers: {size: 0, crackle: 0.3, moisture: 0, draught: 0}
  Green wood: {size: 0.3, crackle: 0.8, moisture: 1}
  Bonfire: {size: 1, crackle: 0.9, draught: 1}
nodes:
  fire:
    type: patch
    file: ../physical/fire.yaml
    size: size
    crackle: crackle
    moisture: moisture
    draught: draught
outputs:
  left: fire.left
  right: fire.right
layout:
  fire: [0, 0]
