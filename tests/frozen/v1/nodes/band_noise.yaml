thrum: 1
nodes:
  it: {type: band_noise, freq: 2 kHz, bandwidth: 1 kHz, falloff: 2 kHz}
  moved: {type: band_noise, freq: 2 kHz, bandwidth: 1 kHz, falloff: 2 kHz, gain: 0.8}
outputs:
  it_out: it.out
  moved_out: moved.out
