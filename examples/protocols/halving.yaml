# Section 6 of the paper: send with 2^-x at age x. Without jamming, a first success tends to come
# within log n slots. The sum of the probabilities is finite, so a node may never succeed.
name: halving
state: {x: 1}
send: ["2^(-x)"]
next: {x: "x + 1"}
