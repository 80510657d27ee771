"""Built-in plugins, on the same hooks as anyone's."""
