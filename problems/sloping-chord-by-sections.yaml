title: Three bars of a truss with a sloping top chord
structure: truss
nodes: {A: [0, 0], B: [4, 0], C: [8, 0], D: [12, 0], E: [16, 0], F: [4, 3], G: [8, 4.5], H: [12, 3]}
members: [AB, BC, CD, DE, AF, FG, GH, HE, BF, CG, DH, FC, HC]
supports: {A: pin, E: roller}
loads: [{point: 40, node: B}, {point: 60, node: C}, {point: 20, node: D}]
method: sections
find: [N_FG, N_FC, N_BC]
