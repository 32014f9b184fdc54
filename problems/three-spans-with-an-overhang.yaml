title: Three spans with a fixed end and an overhang
structure: beam
nodes: {A: 0, B: 5, C: 11, D: 15, E: 16.5}
members: {AB: {I: I}, BC: {I: 2I}, CD: {I: I}, DE: {I: I}}
supports: {A: fixed, B: roller, C: roller, D: roller}
loads:
  - {point: 40, member: AB, at: 2}
  - {udl: 18, member: [BC, CD]}
  - {point: 10, node: E}
method: three-moment
