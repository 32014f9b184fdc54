title: Two-span continuous beam
structure: beam
nodes: {A: 0, B: 4, C: 7}
supports: {A: fixed, B: roller, C: roller}
loads:
  - {udl: 60, member: AB}
  - {point: 100, member: BC, at: 1.5}
method: moment-distribution
