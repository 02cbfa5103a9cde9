thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: convolver, in: source, file: ../training/hits/wood/1.flac, normalize: true}
  moved: {type: convolver, in: source, file: ../training/hits/wood/1.flac, normalize: true, gain: 0.8, dry: 0.05}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
