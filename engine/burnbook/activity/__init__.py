"""Users' activity files, read into a method's inputs: a file in, records out."""
