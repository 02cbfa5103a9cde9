thrum: 1
inputs: {mic: {type: audio}, hit: {type: trigger}}
nodes:
  a: {type: comb, in: mic, freq: 220 Hz, decay: 60 ms, damping: 0.3}
  b: {type: delay, in: a, time: 2 ms, feedback: 0.4, mix: 0.8}
  c: {type: filterbank, in: b, scale: erb, gains: [1, 0.5, sway]}
  d: {type: reverb, in: c, decay: 0.6 s, size: 0.5}
  e: {type: waveshaper, in: d.left, drive: 3}
  f: {type: limiter, in: e, lookahead: 1 ms}
  g: {type: velvet, in: f, trigger: hit}
  h: {type: random_eq, in: g, trigger: hit, cut: -9 dB}
  sway: {type: lfo, shape: random, rate: 3 Hz}
outputs: {out: h}
