"""What the methods that use the areas of the M/EI diagram share."""
