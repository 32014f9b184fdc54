title: Influence lines of a beam with a hinge
structure: beam
nodes: {A: 0, B: 8, C: 10, D: 16}
hinges: [C]
supports: {A: pin, B: roller, D: roller}
loads: [{udl: 6, member: all}, {point: 20, member: CD, at: 3}]
influence: [Ry_B, M(3), V(3)]
method: influence-line
