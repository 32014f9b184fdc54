title: Swaying portal with an inclined leg
structure: frame
convention: cw
nodes: {A: [0, 0], B: [3, 4], C: [8, 4], D: [8, 0]}
members: [AB, BC, CD]
supports: {A: fixed, D: fixed}
loads:
  - {point: 30, node: B, direction: right}
  - {udl: 12, member: BC}
method: slope-deflection
