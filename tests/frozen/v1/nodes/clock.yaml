thrum: 1
nodes:
  it: {type: clock, rate: 20, mode: jittered, spread: 0.5}
  it_out_heard: {type: envelope, trigger: it.out, decay: 50 ms}
  mode_regular: {type: clock, rate: 20, spread: 0.5, mode: regular}
  mode_regular_out_heard: {type: envelope, trigger: mode_regular.out, decay: 50 ms}
  mode_poisson: {type: clock, rate: 20, spread: 0.5, mode: poisson}
  mode_poisson_out_heard: {type: envelope, trigger: mode_poisson.out, decay: 50 ms}
  moved: {type: clock, rate: 20, mode: jittered, spread: 0.5, jitter: 0.4, count: 0.05}
  moved_out_heard: {type: envelope, trigger: moved.out, decay: 50 ms}
outputs:
  it_out: it_out_heard
  it_index: it.index
  mode_regular_out: mode_regular_out_heard
  mode_poisson_out: mode_poisson_out_heard
  moved_out: moved_out_heard
