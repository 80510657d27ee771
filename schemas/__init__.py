"""JSON Schemas of the files that Burnbook reads and writes."""
