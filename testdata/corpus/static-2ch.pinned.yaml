version: 1
kind: witness
protocol: static-2ch
params: {c: 2}
"n": 12
d: 144
arrivals: batch
metric: total-sends
result:
  method: sampled
  value: 702.061
  stderr: 1.2417057268580673
  unfinished: 0
  seed: 153039575
  runs: 1000
strategy:
  version: 1
  kind: rules
  jam:
    - channel: 1
      when: [active^1.5 * chance1^0.75 >= 6]
    - channel: 2
      when: [contention1 <= 0.1, budget^0.5 * chance2 >= 0.385]
