title: Collapse of a pitched-roof portal
structure: frame
nodes: {A: [0, 0], B: [0, 4], C: [6, 6.5], D: [12, 4], E: [12, 0]}
members: [AB, BC, CD, DE]
section: {Mp: 150}
supports: {A: fixed, E: fixed}
loads:
  - {point: 70, node: C}
  - {point: 40, node: B, direction: right}
method: plastic-collapse
