title: A three-hinged parabolic arch
structure: arch
nodes: {A: [0, 0], C: [12, 6], B: [24, 0]}
shape: parabola
supports: {A: pin, B: pin}
hinges: [C]
loads:
  - {udl: 15, from: 0, to: 12}
  - {point: 60, at: 18}
find: [M(6), N(6), V(6)]
method: equilibrium
