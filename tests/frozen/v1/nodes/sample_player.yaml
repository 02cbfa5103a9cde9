thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  it: {type: sample_player, file: ../training/hits/wood/1.flac, trigger: hit, rate: -3 st, rate_spread: 2 %}
  order_sequence: {type: sample_player, file: ../training/hits/wood/1.flac, trigger: hit, rate: -3 st, rate_spread: 2 %, order: sequence}
  moved: {type: sample_player, file: ../training/hits/wood/1.flac, trigger: hit, rate: -3 st, rate_spread: 2 %, gain: 0.8, gain_spread: 0.05, start: 0.05, loop_start: 0.05, loop_end: 0.05, crossfade: 0.008, release: 0.008}
outputs:
  it_out: it.out
  it_left: it.left
  it_right: it.right
  order_sequence_out: order_sequence.out
  moved_out: moved.out
  moved_left: moved.left
  moved_right: moved.right
