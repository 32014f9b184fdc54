"""Steps that several methods print alike."""
