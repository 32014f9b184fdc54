"""Values as people write them: numbers, letters, parameters and units."""
