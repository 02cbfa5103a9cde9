thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: curve, trigger: hit, points: [{time: 0, value: 0}, {time: 50 ms, value: 1}, {time: 0.5, value: 0, bend: -4}]}
  moved: {type: curve, trigger: hit, points: [{time: 0, value: 0}, {time: 50 ms, value: 1}, {time: 0.5, value: 0, bend: -4}], speed: 0.8, position: 0.05}
outputs:
  it_out: it.out
  moved_out: moved.out
