# Without it, a long jam leaves the nodes too quiet.
version: 1
kind: claim
protocol: beb
n: 2
d: 20
arrivals: batch
claim: {constant: 4, verdict: violated}
