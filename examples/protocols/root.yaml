# A backoff that depends on the age alone, and so gets the simulator's fast path.
name: root
params: {c: 1}
state: {x: 1}
send: ["c/sqrt(x)"]
next: {x: "x + 1"}
