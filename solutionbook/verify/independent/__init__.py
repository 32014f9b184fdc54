"""The independent solution, by the direct stiffness method in floats. Start at `reference`."""
