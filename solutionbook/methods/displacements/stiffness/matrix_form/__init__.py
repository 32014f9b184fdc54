"""The stiffness method with a matrix for each member. Start at `working`."""
