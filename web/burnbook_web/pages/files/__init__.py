"""Running a file: the upload, how it is read, and the mapping that says so."""
