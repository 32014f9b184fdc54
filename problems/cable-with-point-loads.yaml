title: Cable with three loads
structure: cable
nodes: {A: [0, 0], B: [20, 2]}
through: [10, -3]
loads:
  - {point: 20, at: 4}
  - {point: 30, at: 10}
  - {point: 10, at: 16}
find: [T(7)]
method: equilibrium
