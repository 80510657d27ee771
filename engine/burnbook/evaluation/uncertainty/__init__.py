"""95 % intervals of results, from those of the factors and the activity."""
