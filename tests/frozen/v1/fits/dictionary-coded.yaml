thrum: 1
name: dictionary-coded
about: New hits from a dictionary of takes

inputs:
  hit:       {type: trigger, about: Plays a hit; the velocity sets the level}
  variation: {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}
  source:    {type: choice, options: &sources [takes], about: What is struck}
  mode:      {type: choice, options: [patterns, distribution], default: distribution, about: Vary a take or draw a new one}

nodes:
  player:
    type: dictionary_player
    file: dictionary-coded.safetensors
    trigger: hit
    sources: *sources
    source: source
    mode: mode
    variation: variation
    voices: 32

outputs:
  out: player
