thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: random, trigger: hit, min: 0.5, max: 1}
  distribution_log: {type: random, trigger: hit, min: 0.5, max: 1, distribution: log}
  distribution_normal: {type: random, trigger: hit, min: 0.5, max: 1, distribution: normal}
  distribution_integer: {type: random, trigger: hit, min: 0.5, max: 1, distribution: integer}
  distribution_exponential: {type: random, trigger: hit, min: 0.5, max: 1, distribution: exponential}
outputs:
  it_out: it.out
  distribution_log_out: distribution_log.out
  distribution_normal_out: distribution_normal.out
  distribution_integer_out: distribution_integer.out
  distribution_exponential_out: distribution_exponential.out
