thrum: 1
about: One hit, through a filter of its own

inputs:
  hit:       {type: trigger, about: Plays the take; the velocity sets the level}
  variation: {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}

nodes:
  take: {type: sample_player, file: velvet-take.wav, trigger: hit, voices: 1}
  vary:
    type: velvet
    in: take
    trigger: hit
    length: 7.31 ms
    impulses: 4
    decay: 34.9 dB
    shelf_freq: 73.4 Hz
    shelf_gain: -12.7 dB
    wet: 1.2 * variation

outputs:
  out: vary
