"""What a program hands over in place of a path: frames and open files."""
