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
presets:
  Running on concrete: {surface: concrete, pace: 3.2}
  Limping on boards: {surface: wood, pace: 1.2, weight: 1.6, limp: 0.9}
  Through snow: {surface: snow, pace: 1.3}
nodes:
  stride: {type: lfo, shape: random, rate: 0.4 Hz}
  beat: {type: clock, rate: pace, jitter: 0.05, spread: 0.4}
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
    weight: weight * (1 + 0.15 * stride - 0.15 * side)
    pace: pace
  concrete:
    type: patch
    file: concrete.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 1))
    weight: weight * (1 + 0.15 * stride - 0.15 * side)
    pace: pace
  wood:
    type: patch
    file: wood.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 2))
    weight: weight * (1 + 0.15 * stride - 0.15 * side)
    pace: pace
  metal:
    type: patch
    file: metal.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 3))
    weight: weight * (1 + 0.15 * stride - 0.15 * side)
    pace: pace
  grass:
    type: patch
    file: grass.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 4))
    weight: weight * (1 + 0.15 * stride - 0.15 * side)
    pace: pace
  snow:
    type: patch
    file: snow.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 5))
    weight: weight * (1 + 0.15 * stride - 0.15 * side)
    pace: pace
  water:
    type: patch
    file: water.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 6))
    weight: weight * (1 + 0.15 * stride - 0.15 * side)
    pace: pace
  carpet:
    type: patch
    file: carpet.yaml
    voices: 3
    step: step * max(0, 1 - abs(surface - 7))
    weight: weight * (1 + 0.15 * stride - 0.15 * side)
    pace: pace
  # Between steps the legs brush past each other, and the surroundings answer.
  swing: {type: envelope, trigger: beat, delay: 0.2 / pace, attack: 0.35 / pace, decay: 1.3 / pace}
  threads: {type: noise, color: pink, gain: 0.012 * pace * (0.15 + swing)}
  clothes: {type: filter, in: threads, mode: bandpass, freq: 1.5 kHz + 2 kHz * swing, q: 0.3}
  space:
    type: reverb
    in: gravel + 1.2 * concrete + 1.2 * wood + metal + 0.7 * grass + 0.8 * snow + water + 0.6 * carpet + clothes
    size: 0.7
    decay: 0.6 s
    damping: 0.5
    mix: 0.08
  level:
    type: limiter
    in: space * 2.5 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  surface: [720, 590]
  pace: [0, 680]
  weight: [720, 650]
  limp: [480, 730]
  stride: [0, 560]
  beat: [240, 650]
  side: [480, 630]
  step: [720, 710]
  gravel: [960, 0]
  concrete: [960, 160]
  wood: [960, 310]
  metal: [960, 470]
  grass: [960, 630]
  snow: [960, 780]
  water: [960, 940]
  carpet: [960, 1100]
  swing: [480, 790]
  threads: [720, 810]
  clothes: [960, 1260]
  space: [1200, 600]
  level: [1440, 600]
  outputs.out: [1680, 670]
