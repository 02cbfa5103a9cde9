thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  air: {type: noise}
  puff: {type: envelope, trigger: hit, decay: 200 ms}
  source: {type: filter, in: 2 * air * puff, freq: 8 kHz}
  it: {type: velvet, in: source, trigger: hit, preset: knock}
  preset_snare: {type: velvet, in: source, trigger: hit, preset: snare}
  preset_hihat: {type: velvet, in: source, trigger: hit, preset: hihat}
  preset_tomtom: {type: velvet, in: source, trigger: hit, preset: tomtom}
  moved: {type: velvet, in: source, trigger: hit, preset: knock, length: 0.0032, impulses: 6.4, decay: 0.08, shelf_freq: 80, shelf_gain: 0.4499, wet: 0.16, dry: 0.8, draw: 0.05}
outputs:
  it_out: it.out
  preset_snare_out: preset_snare.out
  preset_hihat_out: preset_hihat.out
  preset_tomtom_out: preset_tomtom.out
  moved_out: moved.out
