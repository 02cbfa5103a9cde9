thrum: 1
name: concatenative
about: The grains of stream.flac

inputs:
  level:      {default: 1, min: 0, max: 2, about: 1 is the level of the recording}
  pitch:      {default: 1, min: 0.5, max: 2, about: Higher is smaller and quicker}
  continuity: {default: 0.05, min: 0, max: 1, about: Seconds that play on after each join}
  brightness: {default: 0.5, min: 0, max: 1, about: From muffled to crisp}

nodes:
  grains:
    type: concatenative
    file: concatenative-grains.flac
    grains: concatenative-grains.safetensors
    continuity: continuity
    pitch: pitch
    gain: level * 0.473
  tone: {type: shelf, in: grains, mode: high, freq: 1982 Hz, gain: 16 ^ (brightness - 0.5)}

outputs:
  out: tone
