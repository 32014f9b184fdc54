"""Steps about the loads themselves, which come before and after those of any method."""
