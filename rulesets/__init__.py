"""The shipped methodologies, one folder each."""
