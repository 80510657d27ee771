"""Readings of the graph: for a record, for a table, and as a trace."""
