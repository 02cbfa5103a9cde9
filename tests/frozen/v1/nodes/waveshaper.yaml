thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: waveshaper, in: source, drive: 6 dB}
  shape_soft: {type: waveshaper, in: source, drive: 6 dB, shape: soft}
  shape_clip: {type: waveshaper, in: source, drive: 6 dB, shape: clip}
  shape_sine: {type: waveshaper, in: source, drive: 6 dB, shape: sine}
  shape_fold: {type: waveshaper, in: source, drive: 6 dB, shape: fold}
  shape_rectify: {type: waveshaper, in: source, drive: 6 dB, shape: rectify}
  moved: {type: waveshaper, in: source, drive: 6 dB, bias: 0.05, mix: 0.8}
outputs:
  it_out: it.out
  shape_soft_out: shape_soft.out
  shape_clip_out: shape_clip.out
  shape_sine_out: shape_sine.out
  shape_fold_out: shape_fold.out
  shape_rectify_out: shape_rectify.out
  moved_out: moved.out
