title: Fixed beam with a change of section
structure: beam
nodes: {A: 0, B: 4, C: 8}
members: {AB: {I: 2I}, BC: {I: I}}
supports: {A: fixed, C: fixed}
loads:
  - {point: 66, node: B}
method: column-analogy
