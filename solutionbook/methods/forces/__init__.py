"""Methods with forces as the unknowns."""
