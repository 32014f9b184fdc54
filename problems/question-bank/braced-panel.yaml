title: Panel with both diagonals
structure: truss
parameters:
  H: {from: 10, to: 60, step: 5}
  P: {from: 20, to: 80, step: 10}
  h: {choose: [3, 2.25, 4.5]}
  b: 4*h/3
nodes: {A: [0, 0], B: [0, h], C: [b, h], D: [b, 0]}
members: [AB, BC, CD, AD, AC, BD]
supports: {A: pin, D: roller}
loads:
  - {point: H, node: B, direction: right}
  - {point: P, node: C}
method: flexibility
