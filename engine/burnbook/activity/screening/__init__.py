"""Rows that must not count, and the account of what became of each."""
