title: Reversal of force in a diagonal of a Pratt truss
structure: truss
nodes: {A: [0, 0], B: [3, 0], C: [6, 0], D: [9, 0], E: [12, 0], F: [15, 0], G: [18, 0],
        H: [3, 4], I: [6, 4], J: [9, 4], K: [12, 4], L: [15, 4]}
members: [AB, BC, CD, DE, EF, FG, AH, HI, IJ, JK, KL, LG, BH, CI, DJ, EK, FL, HC, ID, DK, EL]
supports: {A: pin, G: roller}
deck: [A, B, C, D, E, F, G]
loads: [{point: 18, node: [B, C, D, E, F]}]
moving: {udl: 20}
influence: [N_ID, N_CD]
method: moving-load
