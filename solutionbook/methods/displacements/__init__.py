"""Methods with displacements as the unknowns."""
