thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: filter, in: source, mode: bandpass, freq: 2 kHz, q: 4}
  mode_lowpass: {type: filter, in: source, freq: 2 kHz, q: 4, mode: lowpass}
  mode_highpass: {type: filter, in: source, freq: 2 kHz, q: 4, mode: highpass}
  mode_notch: {type: filter, in: source, freq: 2 kHz, q: 4, mode: notch}
  mode_allpass: {type: filter, in: source, freq: 2 kHz, q: 4, mode: allpass}
  mode_peak: {type: filter, in: source, freq: 2 kHz, q: 4, mode: peak}
  moved: {type: filter, in: source, mode: bandpass, freq: 2 kHz, q: 4, gain: 0.8}
outputs:
  it_out: it.out
  mode_lowpass_out: mode_lowpass.out
  mode_highpass_out: mode_highpass.out
  mode_notch_out: mode_notch.out
  mode_allpass_out: mode_allpass.out
  mode_peak_out: mode_peak.out
  moved_out: moved.out
