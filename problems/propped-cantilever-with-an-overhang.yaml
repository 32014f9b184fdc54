title: The prop of a cantilever with an overhang
structure: beam
nodes: {A: 0, B: 6, C: 8}
supports: {A: fixed, B: roller}
loads:
  - {udl: 10, member: AB}
  - {point: 20, node: C}
method: moment-area
