title: Three-hinged portal under roof and wind loads
structure: frame
nodes: {A: [0, 0], B: [0, 4], C: [4, 4], D: [8, 4], E: [8, 0]}
members: [AB, BC, CD, DE]
supports: {A: pin, E: pin}
hinges: [C]
loads:
  - {udl: 10, member: [BC, CD]}
  - {point: 12, node: B, direction: right}
method: equilibrium
