title: Propped cantilever with a point load
statement: >-
  A beam {L} m long is fixed at A and propped at B. It carries {P} kN at {a} m from A.
  Take the prop as the redundant, find the reactions, and draw the shear force and bending moment diagrams.
structure: beam
parameters:
  P: {from: 20, to: 80, step: 5}
  L: {from: 5, to: 9, step: 0.5}
  a: {from: 2, to: 7, step: 0.5}
require: [a < L - 1]
nodes: {A: 0, B: L}
supports: {A: fixed, B: roller}
loads:
  - {point: P, member: AB, at: a}
method: flexibility
redundants: [Ry_B]
