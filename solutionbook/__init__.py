"""Worked solutions to structural analysis problems."""
