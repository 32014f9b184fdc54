title: Forces at a section, and the largest of them
structure: beam
nodes: {A: 0, B: 6, C: 8}
supports: {A: pin, B: roller}
loads:
  - {udl: 10, member: AC}
  - {point: 12, at: 2}
method: equilibrium
find: [M(2), V(2), Mmax, Vmax, contraflexure]
