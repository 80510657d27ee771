"""Rows and columns that are sums of others, found by arithmetic, whatever they are called."""
