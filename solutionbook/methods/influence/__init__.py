"""Influence lines, and the worst that a moving load can do."""
