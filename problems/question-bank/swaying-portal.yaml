title: Fixed portal with sway
structure: frame
parameters:
  H: {from: 10, to: 40, step: 5}
  P: {from: 40, to: 100, step: 10}
  h: {choose: [4, 4.5, 5]}
  a: {choose: [2, 2.5, 4]}
nodes: {A: [0, 0], B: [0, h], C: [6, h], D: [6, 0]}
members: [AB, BC, CD]
supports: {A: fixed, D: fixed}
loads:
  - {point: H, node: B, direction: right}
  - {point: P, member: BC, at: a}
method: slope-deflection
