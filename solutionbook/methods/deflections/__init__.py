"""Methods that find slopes and deflections."""
