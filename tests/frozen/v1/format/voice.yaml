thrum: 1
inputs:
  hit: {type: trigger}
  size: {default: 1, min: 0.25, max: 4}
  shape: {type: choice, options: [sine, saw]}
nodes:
  tone: {type: oscillator, shape: shape, freq: 0.44 kHz / size}
  level: {type: envelope, trigger: hit, attack: 2 ms, decay: 0.4 s}
outputs: {out: tone * level}
