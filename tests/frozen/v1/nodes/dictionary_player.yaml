thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: dictionary_player, file: ../fits/dictionary.safetensors, trigger: hit, sources: [wood, tin], morph_to: tin, morph: 0.3}
  mode_distribution: {type: dictionary_player, file: ../fits/dictionary.safetensors, trigger: hit, sources: [wood, tin], morph_to: tin, morph: 0.3, mode: distribution}
  moved: {type: dictionary_player, file: ../fits/dictionary.safetensors, trigger: hit, sources: [wood, tin], morph_to: tin, morph: 0.3, pattern: 0.05, variation: 0.8, radius: 0.05}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  mode_distribution_out: mode_distribution.out
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
