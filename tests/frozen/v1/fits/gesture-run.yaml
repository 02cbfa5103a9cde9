thrum: 1
name: gesture-run
about: Noise and tones fitted to cries.wav

inputs:
  hit:        {type: trigger, about: Plays one event; the velocity sets the level}
  variation:  {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}
  play:       {type: trigger, default: 0, about: Plays a run like the recorded one}
  length:     {default: 1, min: 0.25, max: 4, about: Stretches time and leaves the pitch}
  pitch:      {default: 1, min: 0.25, max: 4, about: Moves the pitch and leaves the time}
  room:       {default: 1, min: 0, max: 2, about: The background's level during a run}
  brightness: {default: 0.5, min: 0, max: 1, about: From muffled to crisp}

nodes:
  sound:
    type: gesture
    file: gesture-run.gesture
    trigger: hit
    play: play
    variation: variation
    length: length
    pitch: pitch
    room: room
    gain: 0.375
  tone: {type: shelf, in: sound, mode: high, freq: 1803 Hz, gain: 16 ^ (brightness - 0.5)}
  ceiling: {type: limiter, in: tone, ceiling: -0.1 dB, lookahead: 0.5 ms}

outputs:
  out: ceiling
