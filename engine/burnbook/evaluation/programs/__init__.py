"""The graph as a program with no branches, which records and tables both run."""
