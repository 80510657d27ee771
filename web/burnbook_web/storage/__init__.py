"""The workspace on disk: packs, mappings, runs, builds and uploads."""
