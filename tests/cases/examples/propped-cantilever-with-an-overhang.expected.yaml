methods: [moment-area, conjugate-beam, flexibility]
derived: the prop takes 3wL/8 = 22.5 of the uniform load, and P(1 + 3a/2L) = 30 of the point load
values: {Ry_A: 27.5, Ry_B: 52.5, Mz_A: 25.0}
