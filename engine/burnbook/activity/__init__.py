"""Users' activity files: read, matched to a method's inputs, and totalled."""
