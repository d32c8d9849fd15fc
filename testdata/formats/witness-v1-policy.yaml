version: 1
kind: witness
protocol: dynamic-2ch
params: {c: 2}
"n": 2
d: 2
arrivals: free
horizon: 6
metric: first-sends
exceeds: 5
result:
  method: exact
  value: 0.8483315784806188
  unfinished: 0.3870357817305791
  optimal: true
  seed: 1
strategy:
  version: 1
  kind: policy
  protocol: dynamic-2ch
  watches: [victim_sends]
  rows: 4
  table: |
    1 1 0 0 | 1@1! | | 2=1
    2 0 0 1 | 1@2 1@2! | | 2=1
    3 0 0 3 | 1@3 1@3! | | 1=1
    3 0 0 2 | 1@3 1@3! | | 1=1
