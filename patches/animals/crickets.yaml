# Crickets chirp faster when it is warm, by about eight chirps a minute for each degree. Those further
# off merge into a narrow band of noise that pulses.
thrum: 1
name: Crickets
about: Crickets in a field at night.
tags: [crickets, insects, night, summer, field, nature, ambience, loop]
category: ANMLInsc
inputs:
  temperature: {default: 22, min: 10, max: 35, about: In degrees Celsius; warmer is faster}
  chorus: {default: 0.5, min: 0, max: 1, about: How many sing further off}
  closeness: {default: 0.5, min: 0, max: 1, about: How much the nearest stand out}
  size: {default: 1, min: 0.6, max: 1.6, about: Larger crickets sing lower}
presets:
  By the porch: {temperature: 15, chorus: 0, closeness: 1}
  Summer field: {temperature: 28, chorus: 1, closeness: 0.2}
  Tropical night: {temperature: 35, chorus: 0.7, size: 0.6}
nodes:
  pace: {type: smoother, in: 0.13 * (temperature - 4)}
  near: {type: patch, file: ../parts/cricket.yaml, chirps: pace, pitch: 4800 / size}
  middle: {type: patch, file: ../parts/cricket.yaml, chirps: pace, pitch: 4500 / size}
  far: {type: patch, file: ../parts/cricket.yaml, chirps: pace, pitch: 4300 / size}
  throb: {type: lfo, shape: random, rate: 3 * pace}
  wings: {type: lfo, shape: random, rate: 70 + 10 * pace}
  field:
    type: band_noise
    freq: 4500 Hz / size
    bandwidth: 300 Hz
    falloff: 1.4 kHz
    gain: 1.5 * chorus * (1 + 0.15 * throb) * (1 + 0.8 * wings)
  night: {type: noise, color: pink, gain: 0.03}
  hush: {type: filter, in: night, freq: 9 kHz, q: 0.4}
  grass: {type: reverb, in: 0.15 * near + 0.3 * middle + 0.4 * far + field + hush, size: 1.5, decay: 0.3 s, mix: 1}
  mix:
    type: limiter
    left: (closeness * (0.8 * near + 0.1 * middle + 0.2 * far) + 0.5 * (grass.left + field + hush)) * -6.5 dB
    right: (closeness * (0.3 * near + 0.5 * middle + 0.1 * far) + 0.5 * (grass.right + field + hush)) * -6.5 dB
    ceiling: -2 dB
outputs:
  left: mix.left
  right: mix.right
layout:
  temperature: [0, 220]
  chorus: [480, 460]
  closeness: [960, 190]
  size: [480, 160]
  pace: [240, 210]
  near: [720, 0]
  middle: [720, 120]
  far: [720, 240]
  throb: [480, 220]
  wings: [480, 340]
  field: [720, 360]
  night: [480, 520]
  hush: [720, 500]
  grass: [960, 250]
  mix: [1200, 180]
  outputs.left: [1440, 220]
  outputs.right: [1440, 280]
