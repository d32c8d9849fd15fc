version: 1
kind: witness
protocol: clog
params: {c: 2}
"n": 1
d: 1
arrivals: free
horizon: 6
metric: active
result:
  method: exact
  value: 3
  unfinished: 0
  optimal: true
  horizon_used: 6
  seed: 1
strategy:
  version: 1
  kind: policy
  protocol: clog
  rows: 1
  table: |
    2 0 0 0 | 1@2 | | 1=1
