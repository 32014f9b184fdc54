"""A student's answers against a trace: what is right, what is wrong, and what only carries an earlier slip."""
