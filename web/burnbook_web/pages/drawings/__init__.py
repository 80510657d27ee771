"""Maps and plans, as the shapes that their templates draw."""
