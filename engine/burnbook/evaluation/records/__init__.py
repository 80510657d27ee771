"""One record at a time, in plain Python."""
