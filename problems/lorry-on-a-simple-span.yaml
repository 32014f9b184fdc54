title: A three-axle lorry on a simple span
structure: beam
nodes: {A: 0, B: 16}
supports: {A: pin, B: roller}
moving: {axles: [40, 110, 90], gaps: [3.5, 2]}
influence: [M(6), V(6)]
find: [Mmax]
method: moving-load
