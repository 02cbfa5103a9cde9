thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: random_eq, in: source, trigger: hit, cut: -9 dB}
  moved: {type: random_eq, in: source, trigger: hit, cut: -9 dB, amount: 0.8, draw: 0.05}
outputs:
  it_out: it.out
  moved_out: moved.out
