"""Expressions, units and values: what a formula is made of."""
