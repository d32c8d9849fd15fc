version: 1
kind: sweep
command: solve
protocol: clog
params: {c: 2}
n: 1
d: [1, 2]
horizon: 6
