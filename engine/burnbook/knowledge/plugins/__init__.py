"""The hooks, and what the installed plugins supply through them."""
