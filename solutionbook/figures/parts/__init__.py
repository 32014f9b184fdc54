"""The parts of a sketch that several drawers use: members, supports, loads and dimensions."""
