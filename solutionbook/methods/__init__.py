"""One module or package for each hand method. `registry` is the way in."""
