"""The files of a run folder, written whole and read back."""
