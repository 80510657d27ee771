"""Which cells of a file are the headings, and which give each input."""
