# Windows that only double do not.
version: 1
kind: claim
protocol: window-beb
n: 100
d: 0
arrivals: batch
claim: {constant: 9, shape: n, effort: 0.005, verdict: violated}
