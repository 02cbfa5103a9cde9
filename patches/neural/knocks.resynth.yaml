# Trained with `thrum train noiseband`. It holds no recorded audio.
thrum: 1
name: "knocks (resynthesis)"
about: Replays the curves on which it was trained
tags: [door, knock, wood, neural]
category: DOORKnck
credit: "Trained on knocks recorded by HunteR4708 (https://freesound.org/s/256512/, CC0), as cut by K. J. Piczak for ESC-50"
duration: 5 s

nodes:
  # The curves start early by the delays below, so that the sound lines up with the recording.
  loudness: {type: stored_curve, file: knocks.safetensors, control: 1, start: 6.6667 ms, loop: true}
  centroid: {type: stored_curve, file: knocks.safetensors, control: 2, start: 6.6667 ms, loop: true}
  net:
    type: noiseband_net
    file: knocks.safetensors
    controls: [loudness, centroid]
  # The recording peaks at full scale, and noise now and then peaks higher.
  safe: {type: limiter, in: net, ceiling: -0.1 dB, lookahead: 2 ms}

outputs:
  out: safe
