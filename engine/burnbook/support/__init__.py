"""What every stage may use: the cache, extras, and writing files safely."""
