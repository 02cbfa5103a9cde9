thrum: 1
about: One hit, through a filter of its own
tags: [part, knock]
category: WOODImpt

inputs:
  hit:       {type: trigger, about: Plays the take; the velocity sets the level}
  variation: {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}

nodes:
  take: {type: sample_player, file: knock-take.wav, trigger: hit, voices: 1}
  vary:
    type: velvet
    in: take
    trigger: hit
    length: 2.95 ms
    impulses: 5
    decay: 19.2 dB
    shelf_freq: 6225 Hz
    shelf_gain: -13.4 dB
    wet: 0.519 * variation

outputs:
  out: vary
