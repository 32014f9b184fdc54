title: Thrust of a two-hinged portal
structure: frame
nodes: {A: [0, 0], B: [0, 4], C: [6, 4], D: [6, 0]}
members: {AB: {I: I}, BC: {I: 2I}, CD: {I: I}}
supports: {A: pin, D: pin}
loads:
  - {udl: 20, member: BC}
method: least-work
redundants: [Rx_D]
