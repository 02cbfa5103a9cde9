thrum: 1
nodes:
  hit: {type: clock, rate: 7 Hz}
  once: {type: clock, rate: 1 Hz}
  it: {type: gesture, file: ../fits/gesture-run.gesture, trigger: hit}
  run: {type: gesture, file: ../fits/gesture-run.gesture, trigger: hit * 0, play: once, length: 0.4, room: 2}
  loop_true: {type: gesture, file: ../fits/gesture-endless.gesture, loop: true, length: 0.2}
  moved: {type: gesture, file: ../fits/gesture-run.gesture, trigger: hit, variation: 2, pitch: 5 st, gain: 0.5, voices: 1}
outputs:
  it_out: it
  run_out: run
  loop_true_out: loop_true
  moved_out: moved
