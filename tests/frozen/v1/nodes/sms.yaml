thrum: 1
nodes:
  it: {type: sms, file: ../fits/sms-sms.safetensors, speed: 0.5, pitch: 3 st, wander: 2 Hz}
  moved: {type: sms, file: ../fits/sms-sms.safetensors, speed: 0.5, pitch: 3 st, wander: 2 Hz, freeze: 0.05, position: 0.05, sines: 0.8, noise: 0.8, gain: 0.8}
outputs:
  it_out: it.out
  moved_out: moved.out
