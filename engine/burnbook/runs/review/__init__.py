"""What a reviewer asks of a saved run, answered from its folder alone."""
