thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: follower, in: source, attack: 10 ms, release: 200 ms}
  mode_rms: {type: follower, in: source, attack: 10 ms, release: 200 ms, mode: rms}
  moved: {type: follower, in: source, attack: 10 ms, release: 200 ms, window: 0.08}
outputs:
  it_out: it.out
  mode_rms_out: mode_rms.out
  moved_out: moved.out
