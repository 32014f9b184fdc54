"""A reader for each part of a problem file."""
