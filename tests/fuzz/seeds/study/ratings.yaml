study: 1
kind: ratings
attention_check: true
scales: {real: {ask: 'How real?', points: 5, low: not, high: very}}
duration: 4 s
fade: 50 ms
sounds: {Real: {}, Fitted: {fit: sms}}
groups: {Rain: {recording: rain.wav}, Fire: {recording: fire.wav}}
