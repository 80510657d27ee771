"""Numbers, dates and coordinates as people write them."""
