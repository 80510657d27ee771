"""Many runs as one submission."""
