study: 1
kind: real-or-synthetic
repeats: 4
series: 2
labels: {ask: 'Which?', options: [Door, Wall]}
groups:
  Door: {recording: takes, sounds: {Real: {}, Made: {patch: doors/knock, score: a.csv}}}
