thrum: 1
about: One hit, through a filter of its own
tags: [part, knock]
category: WOODImpt

inputs:
  hit:       {type: trigger, about: Plays the take; the velocity sets the level}
  variation: {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}

nodes:
  take: {type: sample_player, file: knock-eq-take.wav, trigger: hit, voices: 1}
  vary:
    type: random_eq
    in: take
    trigger: hit
    cuts: [3.5 dB, 2 dB, 3.7 dB, 3.3 dB, 5.1 dB, 6.9 dB, 6.3 dB, 4.9 dB, 4.9 dB, 6.4 dB]
    amount: variation

outputs:
  out: vary
