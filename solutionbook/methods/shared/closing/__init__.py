"""The steps that close an elastic solution: free bodies, diagrams, displacements and answers. Start at `finish`."""
