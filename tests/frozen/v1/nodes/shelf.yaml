thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: shelf, in: source, mode: high, freq: 3 kHz, gain: -9 dB}
  mode_low: {type: shelf, in: source, freq: 3 kHz, gain: -9 dB, mode: low}
outputs:
  it_out: it.out
  mode_low_out: mode_low.out
