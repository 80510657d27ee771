"""From a ruleset to one typed graph for each method."""
