# A two-stroke fires once a turn, from 45 times a second at idle, where it often misfires, to 200.
# The clutch takes the chain along above a third of that. Wood drags the speed down and adds a rasp.
thrum: 1
name: Chainsaw
about: A petrol chainsaw that idles, revs and cuts.
tags: [chainsaw, saw, tool, engine, two-stroke, machine, loop]
category: TOOLPowr
inputs:
  throttle: {default: 0.6, min: 0, max: 1, about: From idle to flat out}
  cutting: {default: 0, min: 0, max: 1, about: How hard the chain bites into wood}
  revving: {default: 0.6, min: 0, max: 1, about: How much the hand works the throttle; 0 leaves that to a game}
  size: {default: 1, min: 0.7, max: 1.5, about: From a pruning saw to a felling saw}
presets:
  Idling: {throttle: 0, revving: 0}
  Felling: {throttle: 1, cutting: 0.9, revving: 0.1, size: 1.3}
  Threatening: {throttle: 0.4, revving: 1}
nodes:
  hand: {type: lfo, shape: steps, rate: 2.3 Hz}
  open: {type: smoother, in: "clamp(throttle + revving * hand, 0, 1)", rise: 80 ms}
  knots: {type: lfo, shape: random, rate: 7 Hz}
  turns:
    type: smoother
    in: (46 + 155 * open * (1 - cutting * (0.25 + 0.06 * knots)) + 3 * knots) / size ^ 0.5
    rise: 1.1 s
    fall: 2.2 s
  firing: {type: clock, rate: turns, jitter: 0.025, spread: 0.6 - 0.35 * open}
  pulse: {type: envelope, trigger: firing, attack: 0.01 / turns, decay: 1.3 / turns}
  gas: {type: noise}
  port: {type: filter, in: pulse * (1 + 0.6 * gas), mode: highpass, freq: 200 Hz / size, q: 0.5}
  can: {type: comb, in: port, freq: 610 Hz / size, decay: 6 ms, damping: 0.3, polarity: negative}
  exhaust: {type: filter, in: can * (0.45 + 0.55 * open), freq: 2.5 kHz + 14 * turns, q: 0.6}
  chain:
    type: filter
    in: gas * (0.35 + pulse) * (0.1 + max(turns - 65, 0) / 170)
    mode: bandpass
    freq: 2.6 kHz / size ^ 0.5
    q: 0.8
  teeth: {type: noise, color: velvet, density: 9 * turns, gain: cutting * open * (3 + knots)}
  wood: {type: filter, in: teeth, mode: bandpass, freq: 1.3 kHz + 300 Hz * knots, q: 1.1}
  trees: {type: reverb, in: exhaust + 0.55 * chain + wood, size: 0.8, decay: 0.5 s, damping: 0.2, mix: 0.5}
  level: {type: limiter, in: trees * -3 dB, ceiling: -1 dB, lookahead: 0.5 ms}
outputs:
  out: level
layout:
  throttle: [0, 0]
  cutting: [240, 210]
  revving: [0, 60]
  size: [240, 150]
  hand: [0, 120]
  open: [240, 50]
  knots: [240, 280]
  turns: [480, 150]
  firing: [720, 70]
  pulse: [960, 100]
  gas: [960, 210]
  port: [1200, 110]
  can: [1440, 60]
  exhaust: [1680, 30]
  chain: [1680, 150]
  teeth: [1440, 220]
  wood: [1680, 290]
  trees: [1920, 120]
  level: [2160, 120]
  outputs.out: [2400, 200]
