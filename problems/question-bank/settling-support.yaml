title: Continuous beam on a settling support
structure: beam
parameters:
  w: {from: 15, to: 35}
  L: {from: 5, to: 8, step: 0.5}
  d: {from: 6 mm, to: 14 mm, step: 2 mm}
nodes: {A: 0, B: L, C: L + 4}
section: {EI: 24000}
supports: {A: pin, B: roller, C: roller}
loads:
  - {udl: w, member: all}
  - {settlement: d, node: B}
method: three-moment
