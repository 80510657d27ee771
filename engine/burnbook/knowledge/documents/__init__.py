"""YAML files as keys and values that know their lines, checked against the schemas."""
