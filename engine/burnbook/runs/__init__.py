"""A file's records through a method, and what is kept of that."""
