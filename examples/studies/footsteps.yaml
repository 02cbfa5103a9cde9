# The APE test of Comunità, Phan and Reiss, "Neural Synthesis of Footsteps Sound Effects with
# Generative Adversarial Networks", section 4. Each `recording` is a folder of single steps that you
# supply. Every listener gets five of the ten pages.
study: 1
kind: ape
title: How real do these footsteps sound?
instructions: |
  Each page holds several walks on one surface. Place each of them on the scale, by how realistic it is.
ask: How realistic is each walk?
words: [Very unrealistic, Somewhat unrealistic, Somewhat realistic, Very realistic]
questions:
  experience:
    ask: Have you taken a critical listening test before?
    options: ["Yes", "No"]
    exclude: ["No"]
  headphones: {ask: "Which headphones are you using?"}
screening: {reference_at_least: 50, anchor_at_most: 10}
pages_per_listener: 5

recordings: recordings
hits: 17
interval: 560 ms
jitter: 10 ms
duration: 10 s

sounds:
  Recorded: {role: reference}
  Anchor: {patch: anchors/puff.yaml, order: first, role: anchor}
  Velvet: {fit: velvet --split never}
  Dictionary: {fit: dictionary --split never}

groups:
  Carpet:
    recording: footsteps/carpet
    sounds:
      Procedural: {patch: footsteps/carpet}
      WaveGAN: {patch: neural/footsteps, set: {class: carpet}}
  Concrete:
    recording: footsteps/concrete
    sounds:
      Procedural: {patch: footsteps/concrete}
      WaveGAN: {patch: neural/footsteps, set: {class: concrete}}
  Dirt:
    recording: footsteps/dirt
    sounds:
      Procedural: {patch: footsteps/gravel, set: {coarse: 0}}
      WaveGAN: {patch: neural/footsteps, set: {class: dirt}}
  Floor:
    recording: footsteps/floor
    sounds:
      Procedural: {patch: footsteps/wood}
      WaveGAN: {patch: neural/footsteps, set: {class: floor}}
  Grass:
    recording: footsteps/grass
    sounds:
      Procedural: {patch: footsteps/grass}
      WaveGAN: {patch: neural/footsteps, set: {class: grass}}
  Gravel:
    recording: footsteps/gravel
    sounds:
      Procedural: {patch: footsteps/gravel}
      WaveGAN: {patch: neural/footsteps, set: {class: gravel}}
  Long grass:
    recording: footsteps/long-grass
    sounds:
      Procedural: {patch: footsteps/grass, set: {dry: 0.8}}
      WaveGAN: {patch: neural/footsteps, set: {class: long-grass}}
  Metal:
    recording: footsteps/metal
    sounds:
      Procedural: {patch: footsteps/metal}
      WaveGAN: {patch: neural/footsteps, set: {class: metal}}
  Stone:
    recording: footsteps/stone
    sounds:
      Procedural: {patch: footsteps/concrete, set: {grit: 0.1}}
      WaveGAN: {patch: neural/footsteps, set: {class: stone}}
  Water:
    recording: footsteps/water
    sounds:
      Procedural: {patch: footsteps/water}
      WaveGAN: {patch: neural/footsteps, set: {class: water}}
