# An anchor: a texture reduced until it barely suggests one.
thrum: 1
name: Wash
about: A band of noise that swells evenly.
inputs:
  centre: {default: 1500, min: 100, max: 8000, unit: Hz, about: The middle of the band}
  pace: {default: 2, min: 0.1, max: 20, unit: Hz, about: Swells a second}
nodes:
  hiss: {type: noise, gain: -12 dB}
  swell: {type: lfo, rate: pace}
  band: {type: filter, in: hiss, mode: bandpass, freq: centre, q: 8}
outputs:
  out: band * (0.55 + 0.45 * swell)
