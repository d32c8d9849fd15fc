# The built-in static-2ch, with the variables of section 4.1 of the paper.
name: static-2ch-file
params: {c: 2}
arrivals: batch
state: {l: 1, t: 1, m: .inf, phase: 1}   # in phase 2, l is the age x
let:
  new_l: "success2 ? max(l/2, 1) : l + 1"
  new_m: "success2 ? min(m, new_l) : m"
  switches: "new_m <= (t + 1)/log2(t + 1)"
  stays: "phase == 1 and not switches"
send: ["phase == 1 ? 1/l : 0", "c*log2(l)/l"]
next:
  l: "phase == 2 ? l + 1 : switches ? 1 : new_l"
  # Clearing what phase 2 never reads leaves the solver fewer states.
  t: "stays ? t + 1 : 0"
  m: "stays ? new_m : 0"
  phase: "stays ? 1 : 2"
shapes: {time: "n + d"}
