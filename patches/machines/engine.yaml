# A four-stroke fires each cylinder once in two turns. The pulses ring the exhaust, whose pitch
# stays put as the speed changes; their unevenness, which repeats each cycle, gives the growl.
thrum: 1
name: Engine
about: A piston engine, from idle to the red line.
tags: [engine, car, vehicle, machine, loop]
category: MOTRComb
inputs:
  rpm: {default: 850, min: 500, max: 7000, about: Turns a minute}
  load: {default: 0.3, min: 0, max: 1, about: From coasting to full throttle}
  cylinders: {default: 4, min: 1, max: 12, about: The number of cylinders}
  size: {default: 1, min: 0.5, max: 2, about: From a moped to a lorry}
  clatter: {default: 0.5, min: 0, max: 1, about: From a smooth petrol engine to an old diesel}
presets:
  Moped: {rpm: 5000, load: 0.8, cylinders: 1, size: 0.5, clatter: 0.2}
  Sports car: {rpm: 5500, load: 1, cylinders: 8, clatter: 0}
  Idling lorry: {rpm: 600, load: 0.1, cylinders: 6, size: 2, clatter: 1}
nodes:
  hunt: {type: lfo, shape: random, rate: 5 Hz}
  cycles: {type: smoother, in: (rpm + 12 * hunt) / 120, rise: 0.3 s}
  firing: {type: clock, rate: cycles * floor(cylinders + 0.5), jitter: 0.04, spread: 0.25}
  uneven: {type: oscillator, shape: saw, freq: cycles}
  pulse:
    type: envelope
    trigger: firing * (1 + 0.35 * uneven)
    attack: 0.012 / cycles
    decay: (0.9 - 0.4 * load) / cycles / (cylinders + 2)
  gas: {type: noise}
  flow:
    type: filter
    in: pulse * (1 + (0.3 + 0.5 * load) * gas)
    mode: highpass
    freq: 70 Hz / size
  pipe:
    type: comb
    in: flow
    freq: 62 Hz / size
    decay: 60 ms * size
    damping: 0.5
    polarity: negative
  box: {type: comb, in: pipe, freq: 233 Hz / size, decay: 18 ms, damping: 0.4}
  exhaust:
    type: filter
    in: tanh(box * (0.5 + 1.5 * load) + 0.2) - tanh(0.2)
    freq: (250 Hz + 1100 Hz * load + 14 * cycles) / size ^ 0.5
    q: 0.6
  knock:
    type: noisy_impacts
    trigger: firing * (1 + 0.4 * uneven)
    count: 2
    burst: 0.3 / cycles
    gain: (0.06 + 0.85 * clatter ^ 1.5) * sqrt(sqrt(33 / cycles / cylinders))
    gain_range: 6 dB
    pitch: size ^ -0.4
    stretch: sqrt(8 / cycles)
    ripple: 3 dB
    bands: [[450 Hz, 90 ms, 0.5], [1.1 kHz, 100 ms, 1], [2.5 kHz, 90 ms, 0.45], [7 kHz, 80 ms, 0.1]]
  block: {type: comb, in: knock, freq: 530 Hz / size ^ 0.4, decay: 9 ms, polarity: negative}
  fan: {type: noise, color: pink, gain: 0.05 + 0.001 * cycles}
  level:
    type: limiter
    in: ((0.22 + 0.35 * load) * exhaust + block + fan) / (1 + 0.5 * load) * 6 dB
    ceiling: -1 dB
    lookahead: 0.5 ms
outputs:
  out: level
layout:
  rpm: [0, 310]
  load: [480, 90]
  cylinders: [240, 250]
  size: [720, 150]
  clatter: [1200, 310]
  hunt: [0, 370]
  cycles: [240, 310]
  firing: [480, 160]
  uneven: [480, 340]
  pulse: [720, 220]
  gas: [720, 90]
  flow: [960, 100]
  pipe: [1200, 80]
  box: [1440, 20]
  exhaust: [1680, 0]
  knock: [1440, 160]
  block: [1680, 130]
  fan: [1680, 270]
  level: [1920, 30]
  outputs.out: [2160, 50]
