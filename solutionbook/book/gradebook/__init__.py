"""From a class's returned answers to a gradebook. Start at `grading`."""
