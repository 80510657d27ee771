"""Tables of the Common Reporting Tables, new or in a country's own workbook."""
