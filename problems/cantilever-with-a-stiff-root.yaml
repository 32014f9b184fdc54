title: Tip of a cantilever with a stiffened root
structure: beam
nodes: {A: 0, B: 2, C: 4}
section: {E: 200 GPa}
members: {AB: {I: 16000 cm^4}, BC: {I: 8000 cm^4}}
supports: {A: fixed}
loads:
  - {point: 20, node: C}
method: moment-area
find: [rz_C, uy_C]
deflection_limit: span/180
