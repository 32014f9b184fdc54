"""The stiffness method as it is worked by hand, where members only bend. Start at `working`."""
