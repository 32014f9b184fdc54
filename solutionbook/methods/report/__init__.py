"""What surrounds the solutions in a report: the question before them, and their comparison after."""
