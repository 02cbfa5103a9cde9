thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: reverb, in: source, decay: 0.6 s, size: 0.5}
  moved: {type: reverb, in: source, decay: 0.6 s, size: 0.5, damping: 0.24, predelay: 0.05, mix: 0.2}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
