# The second channel keeps the time within theorem 3.4's shape.
version: 1
kind: claim
protocol: dynamic-2ch
n: 2
d: 20
arrivals: batch
claim: {constant: 4, verdict: proved}
