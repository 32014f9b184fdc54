"""A load that travels over an arch: influence lines, and the worst that a moving load can do."""
