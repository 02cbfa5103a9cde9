# The MUSHRA test of Fagerström, Schlecht and Välimäki, "One-to-Many Conversion for Percussive
# Samples", section 5.3. Each `recording` is a folder of takes that you supply, ideally 20.
study: 1
kind: mushra
title: Do repeated hits sound natural?
instructions: |
  Each sound is a run of twenty hits, evenly timed and equally strong. In the reference, the hits are different recordings. Listen to how the tone changes from one hit to the next.
ask: How realistic is the variation from hit to hit, compared with the reference?
words: [Very unrealistic, Unrealistic, Slightly realistic, Almost realistic, Realistic]
questions:
  hearing: {ask: "Is your hearing normal, as far as you know?", options: ["Yes", "No"]}
  experience: {ask: "Have you taken a formal listening test before?", options: ["Yes", "No"]}
# The usual rule would drop listeners who take Ref2 for the reference, which is no mistake here.
screening: none

recordings: recordings
hits: 20
interval: 400 ms
duration: 8.5 s
equal_hits: true
repeats: 3

sounds:
  Ref1: {order: listed, role: reference}
  Ref2: {order: shuffled}
  Anchor: {order: first, role: anchor}
  Naive velvet:
    fit: velvet --preset snare
    set: {voice.vary.dry: 0, voice.vary.shelf_gain: 0 dB}
  Random equaliser: {fit: velvet --method eq}

groups:
  Hi-hat:
    recording: takes/hihat-graded
    sounds: {Velvet: {fit: velvet --preset hihat}}
  Snare drum:
    recording: takes/snare
    sounds: {Velvet: {fit: velvet --preset snare}}
  Tom-tom:
    recording: takes/tom
    sounds: {Velvet: {fit: velvet --preset tomtom}}
  Door knock:
    recording: takes/knock-a
    sounds: {Velvet: {fit: velvet --preset knock}}
