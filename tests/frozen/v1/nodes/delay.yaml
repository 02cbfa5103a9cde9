thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: delay, in: source, time: 70 ms, feedback: 0.4, damping: 0.3, mix: 0.8}
  moved: {type: delay, in: source, time: 70 ms, feedback: 0.4, damping: 0.3, mix: 0.8, max_time: 1.6}
outputs:
  it_out: it.out
  moved_out: moved.out
