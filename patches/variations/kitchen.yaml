thrum: 1
name: kitchen
about: New hits from a dictionary of takes
tags: [hit, wood, ceramic, kitchen, plate]
category: CERMImpt

inputs:
  hit:       {type: trigger, about: Plays a hit; the velocity sets the level}
  variation: {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}
  source:    {type: choice, options: &sources [wood, ceramic], about: What is struck}
  morph_to:  {type: choice, options: *sources, default: ceramic, about: Where morph leads}
  morph:     {default: 0, min: 0, max: 1, about: From source to morph_to}
  mode:      {type: choice, options: [patterns, distribution], about: Vary a take or draw a new one}

nodes:
  player:
    type: dictionary_player
    file: kitchen.safetensors
    trigger: hit
    sources: *sources
    source: source
    morph_to: morph_to
    morph: morph
    mode: mode
    variation: variation
    voices: 32

outputs:
  out: player
