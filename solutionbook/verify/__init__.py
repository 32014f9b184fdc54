"""Checks on a solution that share no mechanics with the methods that made it."""
