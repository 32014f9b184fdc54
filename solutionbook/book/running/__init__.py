"""Where a book's work runs, and how finished work is kept."""
