"""Checks of what is printed: tables, diagrams, arrows, words of sense and formulas in letters."""
