"""How a result came about: built from the interpreter, refilled for speed, shown as text."""
