thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: filterbank, in: source, scale: erb, gains: [1, 0.5, 0.25, 1, 0.7, 0.2, 0.4, 0.3]}
  scale_bark: {type: filterbank, in: source, gains: [1, 0.5, 0.25, 1, 0.7, 0.2, 0.4, 0.3], scale: bark}
  scale_log: {type: filterbank, in: source, gains: [1, 0.5, 0.25, 1, 0.7, 0.2, 0.4, 0.3], scale: log}
  scale_linear: {type: filterbank, in: source, gains: [1, 0.5, 0.25, 1, 0.7, 0.2, 0.4, 0.3], scale: linear}
  moved: {type: filterbank, in: source, scale: erb, gains: [1, 0.5, 0.25, 1, 0.7, 0.2, 0.4, 0.3], low: 16, high: 1.6e+04}
outputs:
  it_out: it.out
  scale_bark_out: scale_bark.out
  scale_log_out: scale_log.out
  scale_linear_out: scale_linear.out
  moved_out: moved.out
