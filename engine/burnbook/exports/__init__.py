"""Runs as files for other people and programs."""
