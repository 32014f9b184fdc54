"""A report fitted to a page, in no particular markup. Start at `sheet`."""
