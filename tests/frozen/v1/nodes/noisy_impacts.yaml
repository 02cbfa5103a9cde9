thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: noisy_impacts, rate: 200, trigger: hit, count: 12, gain: -14 dB, gain_range: 12 dB, pitch_range: 5 st, bands: [{freq: 2 kHz, decay: 50 ms}, {freq: 9 kHz, decay: 25 ms, gain: -6 dB}]}
  distribution_normal: {type: noisy_impacts, rate: 200, trigger: hit, count: 12, gain: -14 dB, gain_range: 12 dB, pitch_range: 5 st, bands: [{freq: 2 kHz, decay: 50 ms}, {freq: 9 kHz, decay: 25 ms, gain: -6 dB}], distribution: normal}
  moved: {type: noisy_impacts, rate: 200, trigger: hit, count: 12, gain: -14 dB, gain_range: 12 dB, pitch_range: 5 st, bands: [{freq: 2 kHz, decay: 50 ms}, {freq: 9 kHz, decay: 25 ms, gain: -6 dB}], burst: 0.08, gain_skew: 0.05, pitch: 0.8, stretch: 0.8, gain_tilt: 0.05, decay_tilt: 0.05, attack: 0.05, position: 0.05, width: 0.8}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  distribution_normal_out: distribution_normal.out
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
