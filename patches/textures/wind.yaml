# A preset of the physical model, whose file explains it.
thrum: 1
name: Open wind
about: Gusting wind in open country.
tags: [wind, weather, air, nature, ambience, loop]
category: WIND
inputs:
  speed: {default: 10, min: 3, max: 25, about: The mean speed in metres a second}
  gustiness: {default: 0.45, min: 0, max: 1, about: How far the speed swings}
  whistle: {default: 0.2, min: 0, max: 1, about: Wires and gaps that sing}
  leaves: {default: 0.04, min: 0, max: 1, about: Foliage that rustles}
  buffet: {default: 0.5, min: 0, max: 1, about: The rumble of the air at the ears}
presets:
  Breeze in trees: {speed: 5, whistle: 0, leaves: 1, buffet: 0.1}
  Whistling: {speed: 14, whistle: 1, buffet: 0.1}
  Gale: {speed: 25, gustiness: 0.9, buffet: 1}
nodes:
  wind:
    type: patch
    file: ../physical/wind.yaml
    speed: speed
    gustiness: gustiness
    whistle: whistle
    leaves: leaves
    buffet: buffet
outputs:
  left: wind.left
  right: wind.right
layout:
  wind: [0, 0]
