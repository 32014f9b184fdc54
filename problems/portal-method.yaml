title: Wind on a frame with a set-back
structure: frame
nodes: {A: [0, 0], B: [6, 0], C: [10, 0], D: [0, 4], E: [6, 4], F: [10, 4], G: [0, 7], H: [6, 7]}
members: [AD, BE, CF, DG, EH, DE, EF, GH]
supports: {A: fixed, B: fixed, C: fixed}
loads:
  - {point: 24, node: G, direction: right}
  - {point: 36, node: D, direction: right}
method: portal
