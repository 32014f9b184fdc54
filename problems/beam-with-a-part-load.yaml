title: A beam with a load over part of its span
structure: beam
nodes: {A: 0, B: 8}
section: {EI: 24000}
supports: {A: pin, B: roller}
loads:
  - {udl: 12, from: 0, to: 4}
  - {point: 16, at: 6}
method: double-integration
find: [rz_A, uy(4), uy_max]
