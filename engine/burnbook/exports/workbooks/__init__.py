"""Writing into a copy of a user's own workbook."""
