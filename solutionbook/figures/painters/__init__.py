"""A finished scene as SVG, or on matplotlib axes."""
