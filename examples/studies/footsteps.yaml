# The APE test of Comunità, Phan and Reiss, "Neural Synthesis of Footsteps Sound Effects with
# Generative Adversarial Networks", section 4. Each `recording` is a folder of single steps that you
# supply. Every listener gets five of the ten pages.
#
# "Neural regression" met no critic, and "GAN" is from `train hifi-wavegan --preset adversarial`. For
# the paper's WaveGAN and HiFi-WaveGAN, train with `--preset paper` and add those patches.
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
      Neural regression: {patch: neural/footsteps, set: {class: carpet}}
      GAN: {patch: neural/footsteps-gan, set: {class: carpet}}
  Concrete:
    recording: footsteps/concrete
    sounds:
      Procedural: {patch: footsteps/concrete}
      Neural regression: {patch: neural/footsteps, set: {class: concrete}}
      GAN: {patch: neural/footsteps-gan, set: {class: concrete}}
  Dirt:
    recording: footsteps/dirt
    sounds:
      Procedural: {patch: footsteps/gravel, set: {coarse: 0}}
      Neural regression: {patch: neural/footsteps, set: {class: dirt}}
      GAN: {patch: neural/footsteps-gan, set: {class: dirt}}
  Floor:
    recording: footsteps/floor
    sounds:
      Procedural: {patch: footsteps/wood}
      Neural regression: {patch: neural/footsteps, set: {class: floor}}
      GAN: {patch: neural/footsteps-gan, set: {class: floor}}
  Grass:
    recording: footsteps/grass
    sounds:
      Procedural: {patch: footsteps/grass}
      Neural regression: {patch: neural/footsteps, set: {class: grass}}
      GAN: {patch: neural/footsteps-gan, set: {class: grass}}
  Gravel:
    recording: footsteps/gravel
    sounds:
      Procedural: {patch: footsteps/gravel}
      Neural regression: {patch: neural/footsteps, set: {class: gravel}}
      GAN: {patch: neural/footsteps-gan, set: {class: gravel}}
  Long grass:
    recording: footsteps/long-grass
    sounds:
      Procedural: {patch: footsteps/grass, set: {dry: 0.8}}
      Neural regression: {patch: neural/footsteps, set: {class: long-grass}}
      GAN: {patch: neural/footsteps-gan, set: {class: long-grass}}
  Metal:
    recording: footsteps/metal
    sounds:
      Procedural: {patch: footsteps/metal}
      Neural regression: {patch: neural/footsteps, set: {class: metal}}
      GAN: {patch: neural/footsteps-gan, set: {class: metal}}
  Stone:
    recording: footsteps/stone
    sounds:
      Procedural: {patch: footsteps/concrete, set: {grit: 0.1}}
      Neural regression: {patch: neural/footsteps, set: {class: stone}}
      GAN: {patch: neural/footsteps-gan, set: {class: stone}}
  Water:
    recording: footsteps/water
    sounds:
      Procedural: {patch: footsteps/water}
      Neural regression: {patch: neural/footsteps, set: {class: water}}
      GAN: {patch: neural/footsteps-gan, set: {class: water}}
