title: Stiffened suspension bridge
structure: cable
nodes: {A: [0, 0], B: [80, 0]}
sag: 8
girder: three-hinged
loads:
  - {udl: 12}
  - {point: 160, at: 20}
find: [M(30), V(30)]
method: equilibrium
