title: Continuous beam with a sinking support
structure: beam
convention: cw
nodes: {A: 0, B: 6, C: 11}
section: {E: 200 GPa, I: 12000 cm^4}
supports: {A: fixed, B: roller, C: roller}
loads:
  - {udl: 20, member: AB}
  - {point: 50, member: BC, at: 2}
  - {settlement: 10 mm, node: B}
method: slope-deflection
