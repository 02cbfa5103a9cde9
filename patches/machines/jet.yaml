# The exhaust mixes with still air and roars, mostly backwards, with a power that rises steeply with
# its speed. The fan and the compressor whine forwards. A supersonic exhaust crackles.
thrum: 1
name: Jet
about: A jet engine, from idle to afterburner, near or far.
tags: [jet, aircraft, airplane, plane, turbine, engine, vehicle, loop]
category: AEROJet
inputs:
  thrust: {default: 0.65, min: 0, max: 1, about: From idle to afterburner; the engine takes seconds to follow}
  behind: {default: 0.6, min: 0, max: 1, about: From in front of the intake to behind the exhaust}
  size: {default: 1, min: 0.5, max: 1.8, about: From a business jet to an airliner}
  distance: {default: 80, min: 10, max: 400, about: In metres; changing it gives a Doppler shift}
presets:
  Taxiing: {thrust: 0.1, behind: 0.1, distance: 25}
  Afterburner: {thrust: 1, behind: 1, size: 0.7, distance: 40}
  Overhead: {thrust: 0.7, size: 1.6, distance: 400}
nodes:
  spool: {type: smoother, in: thrust, rise: 7 s, fall: 9 s}
  gusts: {type: lfo, shape: random, rate: 3 Hz}
  eddies: {type: lfo, shape: random, rate: 19 Hz}
  gas: {type: noise, color: pink, gain: (0.25 + spool ^ 1.5) * (0.4 + behind) * (1 + 0.06 * gusts + 0.1 * eddies)}
  roar: {type: filter, in: gas, mode: bandpass, freq: (250 Hz + 450 Hz * spool) / size, q: 0.45}
  shocks: {type: noise, color: velvet, density: 300 Hz, gain: "behind * max(spool - 0.7, 0) * (1 + eddies)"}
  crackle: {type: filter, in: shocks, freq: 1.8 kHz}
  fan:
    type: oscillator
    shape: triangle
    freq: (1100 Hz + 2100 Hz * spool) / size ^ 0.7 * (1 + 0.003 * eddies + 0.002 * gusts)
    gain: 0.05 + 0.025 * eddies
  compressor: {type: band_noise, freq: (3600 Hz + 3400 Hz * spool) / size ^ 0.7, bandwidth: 30 Hz, falloff: 500 Hz}
  intake: {type: band_noise, freq: 2.4 kHz / size ^ 0.5, bandwidth: 2 kHz, falloff: 16 kHz, gain: 0.12}
  far:
    type: patch
    file: ../parts/distance.yaml
    sound: 2 * roar + 14 * crackle + (6 * fan + 4 * compressor + intake) * (1.1 - behind)
    metres: distance
  level: {type: limiter, in: far * 0 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  thrust: [0, 420]
  behind: [240, 210]
  size: [480, 370]
  distance: [720, 0]
  spool: [240, 390]
  gusts: [240, 270]
  eddies: [240, 90]
  gas: [480, 270]
  roar: [720, 300]
  shocks: [480, 150]
  crackle: [720, 60]
  fan: [720, 160]
  compressor: [720, 580]
  intake: [720, 440]
  far: [960, 220]
  level: [1200, 180]
  outputs.out: [1440, 260]
