# After Barahona-Ríos, "Deep Learning for the Synthesis of Sound Effects", section 4.5: white noise
# through three band-pass filters, chopped by a sine. The speed moves the filters and the sine.
thrum: 1
name: Fan
about: A large fan whose blades chop the air.
tags: [fan, machine, air, ventilation, industrial, loop]
category: MACHFan
inputs:
  speed: {default: 0.5, min: 0, max: 1, about: From standing still to full power}
  chop: {default: 0.3, min: 0, max: 1, about: How clearly each blade is heard}
  size: {default: 1, min: 0.5, max: 2, about: Larger turns slower and sounds lower}
presets:
  Computer: {speed: 0.8, chop: 0, size: 0.5}
  Desk fan: {speed: 1, chop: 0.6}
  Ceiling fan: {speed: 0.2, chop: 1, size: 2}
nodes:
  spin: {type: smoother, in: speed, rise: 4 s, fall: 8 s}  # the rotor's inertia
  air: {type: noise}
  blades: {type: oscillator, freq: 44 * spin / size}
  hum: {type: filter, in: air, mode: bandpass, freq: (60 + 110 * spin) / size, q: 9}
  body: {type: filter, in: air, mode: bandpass, freq: (160 + 360 * spin) / size, q: 1.6}
  swish: {type: filter, in: air, mode: bandpass, freq: (500 + 1000 * spin) / size, q: 1.8}
  level:
    type: limiter
    in: (3 * hum + 0.65 * body + 0.16 * swish) * (1 + chop * (0.55 * blades - 0.35)) * spin * size ^ 0.5 * 7 dB
    ceiling: -2 dB
outputs:
  out: level
layout:
  speed: [0, 320]
  chop: [480, 0]
  size: [240, 220]
  spin: [240, 290]
  air: [240, 410]
  blades: [480, 60]
  hum: [480, 170]
  body: [480, 320]
  swish: [480, 460]
  level: [720, 110]
  outputs.out: [960, 140]
