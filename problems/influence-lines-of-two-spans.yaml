title: Influence lines of a continuous beam
structure: beam
nodes: {A: 0, B: 6, C: 10}
supports: {A: pin, B: roller, C: roller}
influence: [Ry_B, M(3)]
method: muller-breslau
