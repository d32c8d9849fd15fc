version: 1
kind: witness
protocol: doubling-2ch
params: {c: 2}
"n": 40
d: 1600
arrivals: batch
metric: max-sends
exceeds: 283.2291864715143
claim:
  constant: 2
  shape: lg(n)^2 + lg(d)^2
  beta: 0.5
  error_rate: 0.001
  verdict: violated
  seed: 394923677
  max_runs: 14944
  strategies: 3
result:
  method: sampled
  value: 1
  stderr: 0
  unfinished: 0
  seed: 153039575
  runs: 150
strategy:
  version: 1
  kind: rules
  jam:
    - channel: 1
