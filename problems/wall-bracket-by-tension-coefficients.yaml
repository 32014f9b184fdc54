title: Wall bracket by tension coefficients
structure: space-truss
nodes: {A: [0, -2, 0], B: [0, 2, 0], C: [0, 0, 3], D: [4, 0, 0], E: [6, 1, 3]}
members: [AD, BD, CD, DE, BE, CE]
supports: {A: pin, B: pin, C: pin}
loads:
  - {point: 18, node: E}
  - {point: 12, node: D}
method: tension-coefficients
