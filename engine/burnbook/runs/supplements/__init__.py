"""What a mapping adds to a file's own rows: inputs from other files, and missing years."""
