"""The drawing editor's side in Python. The problem's text is the only model: the page draws its `outline`, and each
of the page's `edits` changes the text in place.
"""
