"""A ruleset as its author wrote it, read from its documents."""
