"""A file's bytes as a tree of entries, each with its line."""
