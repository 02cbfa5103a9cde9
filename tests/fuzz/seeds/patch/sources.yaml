thrum: 1
inputs: {hit: {type: trigger}}
nodes:
  a: {type: band_noise, freq: 2 kHz, bandwidth: 1 kHz, falloff: 2 kHz}
  b: {type: modal_impacts, rate: 60, trigger: hit, count: 12, modes: [{freq: 1900, decay: 60 ms}]}
  c: {type: noise, gain: 0.1}
  late: {type: trigger_delay, trigger: hit, time: 1 ms}
  d: {type: envelope, trigger: late, attack: 1 ms, decay: 10 ms}
  e: {type: curve, points: [[0, 0], [0.002, 1], [1, 0.5]]}
outputs: {left: a * d + b, right: c * e}
