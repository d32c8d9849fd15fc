version: 1
kind: witness
protocol: dynamic
params: {c: 2}
"n": 12
d: 48
arrivals: free
metric: active
result:
  method: sampled
  value: 247.558
  stderr: 0.9530324794606462
  unfinished: 0
  seed: 153039575
  runs: 1000
strategy:
  version: 1
  kind: rules
  inject:
    - nodes: 1
      when: [since_injection >= 3, contention1 / since_success^0.25 < 1.73]
    - nodes: 2
      when: [active * since_success <= 2]
  jam:
    - when: [chance1 > 0.27]
