---
thrum: 1
name: 'It''s'
about: |
	Two
	lines
duration: 300 ms
nodes:
	a: &tone {type: oscillator, freq: !!str 100, gain: &quiet -6 dB}
	b:
		<<: *tone
		freq: 300 # above
	c:
		type: resonator_bank
		in: a + b
		modes:
			- freq: 700
			  decay: 0.1
			  gain: *quiet
outputs:
	out: c
layout: {a: [420, 80]}
