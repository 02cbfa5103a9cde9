# A game that has animation events fires the single footsteps instead.
thrum: 1
name: Walk
about: Someone walking or running without end, left foot and right, on any of eight surfaces.
tags: [footstep, walk, run, loop]
category: FEETHmn
inputs:
  surface: {type: choice, options: [gravel, concrete, wood, metal, grass, snow, water, carpet], about: What is underfoot}
  pace: {default: 1.8, min: 0.8, max: 4, unit: Hz, about: Steps a second; from about 2.6 it is a run}
  weight: {default: 1, min: 0.4, max: 2, about: From a child to someone large and laden}
  limp: {default: 0.1, min: 0, max: 1, about: How much later and lighter one foot falls}
nodes:
  beat: {type: clock, rate: pace, jitter: 0.05, spread: 0.15}
  side: {type: smoother, in: beat.index - 2 * floor(beat.index / 2), rise: 0}  # 0 is left, 1 is right
  step:
    type: trigger_delay
    trigger: beat * (1 - 0.55 * limp * side)
    time: 0.25 * limp * side / pace
  # Only the chosen surface is triggered, and idle voices cost nothing.
  gravel:
    type: patch
    file: gravel.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 0))
    weight: weight
    pace: pace
  concrete:
    type: patch
    file: concrete.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 1))
    weight: weight
    pace: pace
  wood:
    type: patch
    file: wood.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 2))
    weight: weight
    pace: pace
  metal:
    type: patch
    file: metal.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 3))
    weight: weight
    pace: pace
  grass:
    type: patch
    file: grass.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 4))
    weight: weight
    pace: pace
  snow:
    type: patch
    file: snow.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 5))
    weight: weight
    pace: pace
  water:
    type: patch
    file: water.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 6))
    weight: weight
    pace: pace
  carpet:
    type: patch
    file: carpet.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 7))
    weight: weight
    pace: pace
  level:
    type: limiter
    in: (gravel + 1.2 * concrete + 1.2 * wood + metal + 0.7 * grass + 0.8 * snow + water + 0.6 * carpet) * 0.5 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  surface: [720, 600]
  pace: [0, 700]
  weight: [720, 660]
  limp: [480, 720]
  beat: [240, 710]
  side: [480, 790]
  step: [720, 720]
  gravel: [960, 0]
  concrete: [960, 160]
  wood: [960, 330]
  metal: [960, 500]
  grass: [960, 660]
  snow: [960, 820]
  water: [960, 990]
  carpet: [960, 1160]
  level: [1200, 490]
  outputs.out: [1440, 520]
