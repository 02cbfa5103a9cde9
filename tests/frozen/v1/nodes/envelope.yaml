thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: envelope, trigger: hit, attack: 5 ms, decay: 400 ms}
  moved: {type: envelope, trigger: hit, attack: 5 ms, decay: 400 ms, sustain: 0.05, hold: 0.05, gate: 0.8, release: 0.24, delay: 0.05}
outputs:
  it_out: it.out
  moved_out: moved.out
