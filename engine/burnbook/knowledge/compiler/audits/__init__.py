"""What compiles, but is probably not what its author meant."""
