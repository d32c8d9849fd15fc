version: 2
kind: witness
protocol: dynamic
params: {c: 2}
"n": 3
d: 6
arrivals: free
metric: active
exceeds: 200
result:
  method: sampled
  value: 3.808573656093026e-14
  stderr: 6.480658466693343e-16
  unfinished: 0
  seed: 1
  runs: 1000
  estimator: rare
  effort: 0.03
  replications: 16
  effective_replications: 15.930810105098532
  games: 7493
  low: 3.6729166122262236e-14
  high: 3.9492411141602e-14
strategy: {"version": 1, "kind": "rules", "jam": [{}]}
