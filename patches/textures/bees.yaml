# A preset of the physical model, whose file explains it.
thrum: 1
name: Bees in a tree
about: A swarm of bees among blossom.
tags: [bee, insect, animal, buzz, nature, ambience, loop]
category: ANMLInsc
inputs:
  swarm: {default: 0.6, min: 0, max: 1, about: The size of the swarm behind the nearest bees}
  closeness: {default: 0.5, min: 0, max: 1, about: How near the single bees come}
  agitation: {default: 0.4, min: 0, max: 1, about: From foraging to angry}
  size: {default: 1, min: 0.7, max: 1.6, about: Larger bees beat their wings more slowly}
presets:
  A few bumblebees: {swarm: 0, closeness: 1, agitation: 0.1, size: 1.6}
  Hive: {swarm: 1, closeness: 0}
  Angry: {swarm: 0.6, closeness: 0.9, agitation: 1, size: 0.7}
nodes:
  bees:
    type: patch
    file: ../physical/bees.yaml
    swarm: swarm
    closeness: closeness
    agitation: agitation
    size: size
outputs:
  left: bees.left
  right: bees.right
layout:
  bees: [0, 0]
