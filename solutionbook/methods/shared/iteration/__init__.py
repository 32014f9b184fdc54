"""What moment distribution, Kani's method and the two-cycle method share."""
