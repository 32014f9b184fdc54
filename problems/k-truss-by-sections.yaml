title: Four bars of a K truss
structure: truss
nodes: {A: [0, 0], B: [4, 0], C: [8, 0], D: [12, 0], E: [16, 0], F: [20, 0], G: [24, 0],
        H: [4, 6], I: [8, 6], J: [12, 6], K: [16, 6], L: [20, 6], M: [4, 3], N: [8, 3], P: [16, 3], Q: [20, 3]}
members: [AB, BC, CD, DE, EF, FG, AH, HI, IJ, JK, KL, LG, BM, MH, CN, NI, DJ, EP, PK, FQ, QL,
          MI, MC, NJ, ND, PJ, PD, QK, QE]
supports: {A: pin, G: roller}
loads: [{point: 24, node: [B, C, D]}]
method: sections
find: [N_IJ, N_NJ, N_ND, N_CD]
