title: Two-storey frame under floor and wind loads
structure: frame
convention: cw
nodes: {A: [0, 0], B: [0, 4], C: [0, 7], D: [6, 7], E: [6, 4], F: [6, 0]}
members: {AB: {I: I}, BC: {I: I}, CD: {I: 2I}, DE: {I: I}, EF: {I: I}, BE: {I: 2I}}
supports: {A: fixed, F: fixed}
loads:
  - {udl: 24, member: BE}
  - {udl: 16, member: CD}
  - {point: 20, node: B, direction: right}
  - {point: 10, node: C, direction: right}
method: kani
