title: Tripod under a vertical and a side load
structure: space-truss
nodes: {A: [3, 0, 0], B: [0, 3, 0], C: [-4, -2, 0], D: [0, 0, 4]}
members: [AD, BD, CD]
supports: {A: pin, B: pin, C: pin}
loads:
  - {point: 60, node: D}
  - {point: 9, node: D, direction: x}
method: equilibrium
