title: Roof truss by the method of joints
structure: truss
nodes: {A: [0, 0], B: [4, 0], C: [8, 0], D: [12, 0], E: [16, 0], F: [4, 3], G: [8, 6], H: [12, 3]}
members: [AB, BC, CD, DE, AF, FG, GH, HE, BF, CG, DH, FC, HC]
supports: {A: pin, E: roller}
loads:
  - {point: 12, node: F}
  - {point: 18, node: G}
  - {point: 12, node: H}
method: equilibrium
