# The sawtooth clears a batch in linear time.
version: 1
kind: claim
protocol: sawtooth
n: 100
d: 0
arrivals: batch
claim: {constant: 9, shape: n, effort: 0.005, verdict: not-refuted}
