title: Deflection of a truss with a warm bottom chord
structure: truss
nodes: {A: [0, 0], B: [4, 0], C: [8, 0], D: [4, 3]}
section: {E: 200 GPa, A: 500 mm^2}
members: [AB, BC, AD, DC, BD]
supports: {A: pin, C: roller}
loads:
  - {point: 60, node: B}
  - {temperature: 25, member: [AB, BC], alpha: 1.2e-5}
method: unit-load
find: [uy_B]
