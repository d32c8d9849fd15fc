# The energy of three protocols under one simple attack, at d = n^2.
version: 1
kind: sweep
command: simulate
protocol: [static-2ch, doubling-2ch, restart-2ch]
n: {from: 8, to: 128, times: 2}
d: n^2
metric: max-sends
strategy: {kind: rules, jam: [{channel: 1, when: ["chance1 > 0.02"]}]}
runs: 100
