thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: smoother, in: source, rise: 20 ms}
  moved: {type: smoother, in: source, rise: 20 ms, fall: 0.08}
outputs:
  it_out: it.out
  moved_out: moved.out
