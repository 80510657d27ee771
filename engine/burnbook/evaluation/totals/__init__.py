"""Rows added up by group."""
