title: Indeterminacy of a two-bay frame with a hinge
structure: frame
nodes: {A: [0, 0], B: [0, 4], C: [5, 4], D: [5, 0], E: [11, 4], F: [11, 0], G: [8, 4]}
members: [AB, BC, CD, CG, GE, EF]
supports: {A: fixed, D: pin, F: fixed}
hinges: [G]
method: indeterminacy
