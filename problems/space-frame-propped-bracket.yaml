title: Cranked bracket on a post, propped at its tip
structure: space-frame
nodes: {A: [0, 0, 0], B: [0, 0, 3], C: [4, 0, 3], D: [4, 2, 3]}
section: {EI: 20000, GJ: 16000}
members: [AB, BC, CD]
supports: {A: fixed, D: roller}
loads:
  - {point: 30, node: C}
method: flexibility
redundants: [Rz_D]
