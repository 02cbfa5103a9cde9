thrum: 1
name: texture
about: Synthesised from the statistics of stream.flac

inputs:
  level:      {default: 1, min: 0, max: 2, about: 1 is the level of the recording}
  pitch:      {default: 1, min: 0.5, max: 2, about: Higher is smaller and quicker}
  variation:  {default: 1, min: 0, max: 3, about: How much the pitch drifts}
  brightness: {default: 0.5, min: 0, max: 1, about: From muffled to crisp}

nodes:
  # Noise that was given the statistics; `thrum resynthesize` makes more from them.
  sound:
    type: texture
    file: texture-texture.ogg
    statistics: texture-statistics.safetensors
    pitch: pitch
    detune: 2 % * variation
    gain: level
  tone: {type: shelf, in: sound, mode: high, freq: 1982 Hz, gain: 16 ^ (brightness - 0.5)}

outputs:
  out: tone
