thrum: 1
name: gesture-endless
about: Noise and tones fitted to cries.wav

inputs:
  level:      {default: 1, min: 0, max: 2, about: 1 is the level of the recording}
  speed:      {default: 1, min: 0.25, max: 4, about: The pace of its pulses and glides}
  variation:  {default: 1, min: 0, max: 3, about: How far it strays from the recording}
  pitch:      {default: 1, min: 0.25, max: 4, about: Moves the pitch and leaves the time}
  brightness: {default: 0.5, min: 0, max: 1, about: From muffled to crisp}

nodes:
  sound:
    type: gesture
    file: gesture-endless.gesture
    loop: true
    variation: variation
    length: 1 / speed
    pitch: pitch
    gain: level * 0.376
  tone: {type: shelf, in: sound, mode: high, freq: 1809 Hz, gain: 16 ^ (brightness - 0.5)}
  ceiling: {type: limiter, in: tone, ceiling: -0.1 dB, lookahead: 0.5 ms}

outputs:
  out: ceiling
