thrum: 1
nodes:
  it: {type: noise, color: pink, gain: -6 dB}
  color_white: {type: noise, gain: -6 dB, color: white}
  color_brown: {type: noise, gain: -6 dB, color: brown}
  color_velvet: {type: noise, gain: -6 dB, color: velvet}
  moved: {type: noise, color: pink, gain: -6 dB, density: 1600}
outputs:
  it_out: it.out
  color_white_out: color_white.out
  color_brown_out: color_brown.out
  color_velvet_out: color_velvet.out
  moved_out: moved.out
