"""A cable under vertical loads, with or without a stiffening girder. Start at `equilibrium`."""
