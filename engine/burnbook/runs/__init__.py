"""Run folders: written whole, then explained, verified and compared from their contents alone."""
