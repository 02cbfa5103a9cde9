# An anchor: a footstep reduced until it barely suggests one.
thrum: 1
name: Puff
about: A short burst of ringing noise.
inputs:
  hit: {type: trigger, about: Plays it}
nodes:
  hiss: {type: noise, gain: -12 dB}
  burst: {type: envelope, trigger: hit, attack: 2 ms, decay: 200 ms}
  band: {type: filter, in: hiss * burst, mode: bandpass, freq: 900 Hz, q: 12}
outputs:
  out: band
