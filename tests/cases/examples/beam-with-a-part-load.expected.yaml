methods: [double-integration, unit-load, moment-area]
derived: "by superposition. Half a span loaded: θ = 3wL³/128, δ = 5wL⁴/768. A point load: θ = Pb(L² − b²)/6L, δ = Pb(3L² − 4b²)/48"
values: {Ry_A: 40, Ry_B: 24, rz_A: -(144 + 40)/24000, uy(4): -(320 + 352/3)/24000}
