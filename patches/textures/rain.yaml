# A preset of the physical model, whose file explains it.
thrum: 1
name: Steady rain
about: Steady rain on a garden.
tags: [rain, weather, water, nature, ambience, loop]
category: RAINVege
inputs:
  intensity: {default: 0.5, min: 0, max: 1, about: From a drizzle to a downpour}
  closeness: {default: 0.4, min: 0, max: 1, about: How much single drops stand out of the wash}
  puddles: {default: 0.3, min: 0, max: 1, about: How many drops fall in water}
  roof: {default: 0, min: 0, max: 1, about: How many drops fall on sheet metal}
  gusts: {default: 0.2, min: 0, max: 1, about: How far the wind drives the rain in sheets}
presets:
  Drizzle: {intensity: 0.05, closeness: 0.8, gusts: 0}
  Tin roof: {intensity: 0.6, closeness: 0.9, roof: 1}
  Storm: {intensity: 1, closeness: 0.2, puddles: 0.8, gusts: 1}
nodes:
  rain:
    type: patch
    file: ../physical/rain.yaml
    intensity: intensity
    closeness: closeness
    puddles: puddles
    roof: roof
    gusts: gusts
outputs:
  left: rain.left
  right: rain.right
layout:
  rain: [0, 0]
