title: Wind on a frame with a heavier middle column
structure: frame
nodes: {A: [0, 0], B: [4, 0], C: [10, 0], D: [0, 4], E: [4, 4], F: [10, 4], G: [0, 7], H: [4, 7], I: [10, 7]}
members:
  AD: {EA: EA}
  BE: {EA: 2EA}
  CF: {EA: EA}
  DG: {EA: EA}
  EH: {EA: 2EA}
  FI: {EA: EA}
  DE:
  EF:
  GH:
  HI:
supports: {A: fixed, B: fixed, C: fixed}
loads:
  - {point: 34, node: G, direction: right}
  - {point: 51, node: D, direction: right}
method: cantilever
