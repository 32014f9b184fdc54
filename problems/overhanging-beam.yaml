title: Shear and moment in an overhanging beam
structure: beam
nodes: {A: 0, B: 6, C: 8}
supports: {A: pin, B: roller}
loads:
  - {udl: 10, member: AB}
  - {point: 15, node: C}
method: equilibrium
