"""A book as a bound PDF, a quiz, JSON or CSV."""
