version: 1
kind: witness
protocol: static-2ch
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
  verdict: not-refuted
  seed: 394923677
  max_runs: 21775
  strategies: 3
result:
  method: sampled
  value: 0
  stderr: 0
  unfinished: 0
  seed: 153039575
  runs: 210
strategy:
  version: 1
  kind: rules
  jam:
    - when: [chance1 / active >= 0.0117]
    - channel: 1
      when: [chance1 > 0.08]
    - channel: 2
      when: [since_success^0.25 * chance2 > 0.425]
