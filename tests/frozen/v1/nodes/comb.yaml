thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: comb, in: source, freq: 220 Hz, decay: 60 ms, damping: 0.3}
  polarity_negative: {type: comb, in: source, freq: 220 Hz, decay: 60 ms, damping: 0.3, polarity: negative}
outputs:
  it_out: it.out
  polarity_negative_out: polarity_negative.out
