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
  build: {type: random, distribution: normal, min: 0.68, max: 1.32}
  effort: {type: lfo, shape: random, rate: (1 + 5 * agitation) * build}
  range: {type: lfo, shape: random, rate: (0.3 + agitation) * build}
  tremor: {type: lfo, shape: random, rate: 28 Hz}
  wings:
    type: oscillator
    shape: saw
    freq: wingbeat * build * (1 + (0.04 + 0.1 * agitation) * effort - 0.04 * range + 0.008 * tremor)
    gain: 0.075 / (1.22 + range) * (1 + 0.25 * tremor + 0.3 * effort)
  strokes: {type: filter, in: wings, mode: peak, freq: 2 * wingbeat * build, q: 2.5, gain: 5 dB}
  body: {type: filter, in: strokes, mode: lowpass, freq: 5000 - 3000 * range, q: 1.2}
  place: {type: pan, in: body, position: seat}
outputs:
  left: place.left
  right: place.right
layout:
  wingbeat: [240, 360]
  agitation: [0, 120]
  seat: [960, 120]
  build: [0, 180]
  effort: [240, 0]
  range: [240, 240]
  tremor: [240, 120]
  wings: [480, 160]
  strokes: [720, 180]
  body: [960, 180]
  place: [1200, 120]
  outputs.left: [1440, 120]
  outputs.right: [1440, 190]
