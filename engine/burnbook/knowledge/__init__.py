"""Rulesets: read from YAML, checked, and compiled into one typed graph per method."""
