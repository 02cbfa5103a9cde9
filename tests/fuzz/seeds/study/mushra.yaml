study: 1
kind: mushra
title: Hits
words: [bad, good]
training: true
pages_per_listener: 1
loudness: -20
questions: {ears: {ask: 'Headphones?', options: [yes, no], exclude: [no]}}
screening: {reference_at_least: 90, max_failed: 15 %}
hits: 3
interval: 250 ms
jitter: 10 ms
groups:
  Door:
    recording: takes
    sounds:
      Real: {role: reference, order: listed, split: true}
      Dull: {role: anchor, lowpass: 3.5 kHz, start: 1 s}
      Made: {patch: doors/knock, set: {size: 1.2}}
      Fitted: {fit: velvet --method eq}
