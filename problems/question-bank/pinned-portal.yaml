title: Portal on two pins
structure: frame
parameters:
  w: {from: 10, to: 40, step: 2}
  h: {from: 3, to: 5, step: 0.5}
  L: {from: 6, to: 10}
nodes: {A: [0, 0], B: [0, h], C: [L, h], D: [L, 0]}
members: {AB: {}, BC: {EI: 2EI}, CD: {}}
supports: {A: pin, D: pin}
loads:
  - {udl: w, member: BC}
method: flexibility
