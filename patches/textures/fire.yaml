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
