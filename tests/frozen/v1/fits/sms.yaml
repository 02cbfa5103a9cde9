thrum: 1
name: sms
about: Sinusoids and noise of stream.flac

inputs:
  speed:      {default: 1, min: -2, max: 4, about: The pace of time; 0 stands still}
  pitch:      {default: 1, min: 0.25, max: 4, about: Moves the pitch and leaves the pace}
  wander:     {default: 2, min: 0, max: 10, about: Leaps a second between like moments}
  freeze:     {default: 0, min: 0, max: 1, about: Holds the moment}
  brightness: {default: 0.5, min: 0, max: 1, about: From muffled to crisp}

nodes:
  model:
    type: sms
    file: sms-sms.safetensors
    speed: speed
    pitch: pitch
    wander: wander
    freeze: freeze
  tone: {type: shelf, in: model, mode: high, freq: 1982 Hz, gain: 16 ^ (brightness - 0.5)}

outputs:
  out: tone
