thrum: 1
nodes: {a: {type: patch, file: patch}}
outputs: {out: a}
