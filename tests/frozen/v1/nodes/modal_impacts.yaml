thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: modal_impacts, rate: 60, trigger: hit, count: 12, gain: -18 dB, gain_range: 20 dB, pitch_range: 5 st, modes: [{freq: 1900 Hz, decay: 60 ms}, {freq: 4300 Hz, decay: 30 ms, gain: -4 dB}]}
  distribution_normal: {type: modal_impacts, rate: 60, trigger: hit, count: 12, gain: -18 dB, gain_range: 20 dB, pitch_range: 5 st, modes: [{freq: 1900 Hz, decay: 60 ms}, {freq: 4300 Hz, decay: 30 ms, gain: -4 dB}], distribution: normal}
  moved: {type: modal_impacts, rate: 60, trigger: hit, count: 12, gain: -18 dB, gain_range: 20 dB, pitch_range: 5 st, modes: [{freq: 1900 Hz, decay: 60 ms}, {freq: 4300 Hz, decay: 30 ms, gain: -4 dB}], burst: 0.08, gain_skew: 0.05, pitch: 0.8, stretch: 0.8, gain_tilt: 0.05, decay_tilt: 0.05, attack: 0.05, position: 0.05, width: 0.8}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  distribution_normal_out: distribution_normal.out
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
