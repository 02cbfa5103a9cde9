thrum: 1
name: knock-eq
about: One take, varied at each hit by random_eq
tags: [wood, knock, hit]
category: WOODImpt

inputs:
  hit:       {type: trigger, about: Plays the take; the velocity sets the level}
  variation: {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}

nodes:
  voice: {type: patch, file: knock-eq-voice.yaml, voices: 32, hit: hit, variation: variation}

outputs:
  out: voice.out
