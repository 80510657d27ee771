"""A chapter for the inventory report, written once and set as Word and as HTML."""
