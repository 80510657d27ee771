"""Many rows at once, in Polars and NumPy."""
