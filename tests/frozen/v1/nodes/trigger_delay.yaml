thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: trigger_delay, trigger: hit, time: 20 ms}
  it_out_heard: {type: envelope, trigger: it.out, decay: 50 ms}
outputs:
  it_out: it_out_heard
