version: 2
kind: witness
protocol: after
"n": 2
d: 1
arrivals: free
metric: active
protocol_source: |
  # sends with 0.3 until it hears another node's success; from then on with 1/x
  state: {x: 0}
  send: ["x == 0 ? 0.3 : 1/(x + 1)"]
  next: {x: "x > 0 or success1 ? x + 1 : 0"}
result:
  method: sampled
  value: 19.089666666666666
  stderr: 2.0118721763105802
  unfinished: 0.00016666666666666666
  truncated: true
  cut_off_by: [horizon, infinite-mean]
  heavy_tail: true
  seed: 153039575
  runs: 6000
strategy:
  version: 1
  kind: rules
  jam:
    - when: [active <= 1]
