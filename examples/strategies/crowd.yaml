# Keep the channel too crowded for a success, and jam only when one is likely anyway.
kind: rules
inject:
  - {nodes: 1, when: ["since_injection >= 4", "contention1 < 7"]}
jam:
  - {when: ["chance1 > 0.29"]}
