"""Statics on the page: the degree of indeterminacy, and forces worked from their free bodies."""
