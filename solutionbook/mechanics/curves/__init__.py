"""The centre line of an arch, and the shape that a cable hangs in."""
