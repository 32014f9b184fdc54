"""Results that no node locates: the values at a section, the extremes along a beam, and its points of contraflexure."""
