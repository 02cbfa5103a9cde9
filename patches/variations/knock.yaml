thrum: 1
name: knock
about: One take, varied at each hit by velvet
tags: [wood, knock, hit]
category: WOODImpt

inputs:
  hit:       {type: trigger, about: Plays the take; the velocity sets the level}
  variation: {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}

nodes:
  voice: {type: patch, file: knock-voice.yaml, voices: 32, hit: hit, variation: variation}

outputs:
  # The divisor keeps the take's level on average.
  out: voice.out / (1 + 0.041 * variation ^ 2) ^ 0.5
