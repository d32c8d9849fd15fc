# Polynomial backoff (Hastad, Leighton and Rogoff): after i failed sends, send with (i + 1)^-power.
name: polynomial
params: {power: 2}
state: {failures: 0}
send: ["(failures + 1)^(-power)"]
next: {failures: "failures + sent1"}
