version: 1
kind: witness
protocol: restart-2ch
params: {c: 2}
"n": 24
d: 576
arrivals: batch
metric: max-sends
exceeds: 210.21881133019195
claim:
  constant: 2
  shape: lg(n)^2 + lg(d)^2
  beta: 1
  error_rate: 0.001
  verdict: violated
  seed: 394923677
  max_runs: 25315
  strategies: 3
result:
  method: sampled
  value: 1
  stderr: 0
  unfinished: 0
  seed: 153039575
  runs: 250
strategy:
  version: 1
  kind: rules
  jam:
    - channel: 1
