"""The rotations and sways of joints, for the methods that take them as unknowns."""
