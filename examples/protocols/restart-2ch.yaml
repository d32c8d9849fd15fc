# The built-in restart-2ch: both backoffs start again after each control success.
name: restart
params: {c: 2}
arrivals: batch
state: {x: 1}
send: ["1/x", "c*log2(x)/x"]
next: {x: "success2 ? 1 : x + 1"}
shapes: {time: "n + d"}
