thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: chirped_impacts, rate: 80, trigger: hit, count: 12, freq: 1200 Hz, pitch_range: 12 st, decay_tilt: -1, gain: -14 dB, gain_range: 20 dB}
  distribution_normal: {type: chirped_impacts, rate: 80, trigger: hit, count: 12, freq: 1200 Hz, pitch_range: 12 st, decay_tilt: -1, gain: -14 dB, gain_range: 20 dB, distribution: normal}
  moved: {type: chirped_impacts, rate: 80, trigger: hit, count: 12, freq: 1200 Hz, pitch_range: 12 st, decay_tilt: -1, gain: -14 dB, gain_range: 20 dB, burst: 0.08, gain_skew: 0.05, pitch: 0.8, stretch: 0.8, gain_tilt: 0.05, attack: 0.05, position: 0.05, width: 0.8, decay: 0.04, rise: 0.24}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  distribution_normal_out: distribution_normal.out
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
