thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: threshold, in: abs(source), level: 0.1, hysteresis: 0.1}
  it_out_heard: {type: envelope, trigger: it.out, decay: 50 ms}
outputs:
  it_out: it_out_heard
  it_gate: it.gate
