"""One module for each benchmark. The runner finds them by name."""
