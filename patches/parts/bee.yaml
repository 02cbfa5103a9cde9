# Each stroke of the wings pushes the air, so the sound is a harmonic series on the wingbeat, with
# the second harmonic strong because there are two strokes to a beat. The beat quickens as the bee
# manoeuvres. Its level falls with distance, and so do its highs.
thrum: 1
name: Bee
about: One bee that flies about the listener.
tags: [part, bee]
category: ANMLInsc
inputs:
  wingbeat: {default: 220, min: 100, max: 400, about: The beats a second of a typical bee}
  agitation: {default: 0.4, min: 0, max: 1, about: How fast and how sharply it turns}
  seat: {default: 0, min: -1, max: 1, about: From left to right}
nodes:
  build: {type: random, distribution: normal, min: 0.78, max: 1.22}
  effort: {type: lfo, shape: random, rate: (1 + 5 * agitation) * build}
  range: {type: lfo, shape: random, rate: (0.3 + agitation) * build}
  wings:
    type: oscillator
    shape: saw
    freq: wingbeat * build * (1 + (0.02 + 0.07 * agitation) * effort - 0.02 * range)
    gain: 0.12 / (1.3 + range)
  strokes: {type: filter, in: wings, mode: peak, freq: 2 * wingbeat * build, q: 2.5, gain: 8 dB}
  body: {type: filter, in: strokes, mode: lowpass, freq: 4500 - 1500 * range, q: 1.2}
  place: {type: pan, in: body, position: seat}
outputs:
  left: place.left
  right: place.right
layout:
  build: [0, 0]
  effort: [240, 0]
  range: [240, 240]
  wings: [480, 0]
  strokes: [720, 0]
  body: [960, 0]
  place: [1200, 0]
