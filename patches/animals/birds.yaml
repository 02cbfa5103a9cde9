thrum: 1
name: Birds
about: Songbirds among trees.
tags: [birds, birdsong, chirp, forest, morning, nature, ambience, loop]
category: BIRDSong
inputs:
  activity: {default: 0.4, min: 0, max: 1, about: From a stray call to a dawn chorus}
  size: {default: 1, min: 0.65, max: 2, about: Larger birds sing lower}
  trill: {default: 0.4, min: 0, max: 1, about: From slow whistles to fast trills}
  distance: {default: 0.4, min: 0, max: 1, about: From the nearest branch to deep in the wood}
presets:
  Dawn chorus: {activity: 1, distance: 0.7}
  Garden wrens: {activity: 0.3, size: 0.7, trill: 1, distance: 0.1}
  Jungle: {activity: 0.6, size: 2, trill: 0, distance: 0.9}
nodes:
  finch: {type: patch, file: ../parts/songbird.yaml, phrases: 0.08 + 0.35 * activity, pitch: 3900 / size, trill: trill}
  thrush: {type: patch, file: ../parts/songbird.yaml, phrases: 0.05 + 0.35 * activity, pitch: 2500 / size, trill: 0.3 * trill}
  wren: {type: patch, file: ../parts/songbird.yaml, phrases: 0.02 + 0.4 * activity, pitch: 5100 / size, trill: trill ^ 0.5}
  breeze: {type: lfo, shape: random, rate: 0.3 Hz}
  leaves: {type: noise, color: pink, gain: (0.008 + 0.02 * distance) * (1 + 0.3 * breeze)}
  trees:
    type: reverb
    in: finch + 0.8 * thrush + 0.5 * wren + leaves
    size: 1.8
    decay: 0.9 s + 1.5 s * distance
    damping: 0.25
    mix: 1
  mix:
    type: limiter
    left: ((0.8 * finch + 0.15 * thrush + 0.2 * wren) * (1 - 0.8 * distance) + (0.1 + 0.5 * distance) * trees.left + leaves) * -5 dB
    right: ((0.3 * finch + 0.6 * thrush + 0.3 * wren) * (1 - 0.8 * distance) + (0.1 + 0.5 * distance) * trees.right + leaves) * -5 dB
    ceiling: -2 dB
outputs:
  left: mix.left
  right: mix.right
layout:
  activity: [0, 130]
  size: [0, 190]
  trill: [0, 250]
  distance: [0, 310]
  finch: [240, 0]
  thrush: [240, 140]
  wren: [240, 280]
  breeze: [0, 370]
  leaves: [240, 410]
  trees: [480, 180]
  mix: [720, 190]
  outputs.left: [960, 230]
  outputs.right: [960, 290]
