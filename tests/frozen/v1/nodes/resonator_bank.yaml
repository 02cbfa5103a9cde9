thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: resonator_bank, in: source, trigger: hit, modes: [{freq: 440 Hz, decay: 0.1 s, gain: -40 dB}, {freq: 1213 Hz, decay: 0.05 s, gain: -40 dB}]}
  moved: {type: resonator_bank, in: source, trigger: hit, modes: [{freq: 440 Hz, decay: 0.1 s, gain: -40 dB}, {freq: 1213 Hz, decay: 0.05 s, gain: -40 dB}], pitch: 0.8, stretch: 0.8, damping: 0.8, detail: 0.8, freq_spread: 0.05, decay_spread: 0.05, gain_spread: 0.05, level_spread: 0.05, onset: 0.05}
outputs:
  it_out: it.out
  moved_out: moved.out
