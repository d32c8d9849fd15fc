# The built-in dynamic: dynamic-2ch on one channel, in step with the others after any success.
name: dynamic-file
params: {c: 2}
state: {x: 1, mode: 0}
let:
  sync: "mode == 0"
  wait: "mode == 1"
  first: "mode == 2"
  second: "mode == 3"
  age: "sync ? ceil(x/2) : x"
send: ["wait ? 0 : first ? 1/x : c*log2(age)/age"]
next:
  x: "sync and success1 ? 1 : sync or second ? x + 1 : x"
  mode: "first ? 3 : success1 ? 1 : sync ? 0 : 2"
