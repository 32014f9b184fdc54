title: Collapse of a two-bay frame
structure: frame
nodes: {A: [0, 0], B: [0, 4], C: [6, 0], D: [6, 4], E: [14, 0], F: [14, 4]}
members: {AB: {}, BD: {Mp: 120}, CD: {}, DF: {Mp: 160}, EF: {}}
section: {Mp: 90}
supports: {A: fixed, C: fixed, E: fixed}
loads:
  - {udl: 24, member: BD}
  - {point: 80, member: DF, at: 4}
  - {point: 70, node: B, direction: right}
method: plastic-collapse
