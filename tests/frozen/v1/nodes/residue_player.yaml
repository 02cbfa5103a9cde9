thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: residue_player, file: ../training/hits/wood/1.flac, trigger: hit, rate_spread: 1 %, gain_spread: 20 %}
  moved: {type: residue_player, file: ../training/hits/wood/1.flac, trigger: hit, rate_spread: 1 %, gain_spread: 20 %, rate: 0.8, gain: 0.8}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
