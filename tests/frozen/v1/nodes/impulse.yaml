thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: impulse, trigger: hit}
  moved: {type: impulse, trigger: hit, gain: 0.8}
outputs:
  it_out: it.out
  moved_out: moved.out
