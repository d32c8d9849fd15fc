version: 2
kind: claim
protocol: dynamic
n: 2
d: 2
metric: active
claim: {constant: 12, beta: 4, tail: rare, effort: 0.02, verdict: proved}
