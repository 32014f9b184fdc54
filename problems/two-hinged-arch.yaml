title: A two-hinged arch that warms and spreads
structure: arch
nodes: {A: [0, 0], C: [20, 5], B: [40, 0]}
shape: parabola
supports: {A: pin, B: pin}
section: {EI: 400000, variation: secant}
loads:
  - {point: 120, at: 10}
  - {temperature: 25, alpha: 1.2e-5}
  - {settlement: 5 mm, node: B, direction: right}
find: [M(10)]
method: flexibility
