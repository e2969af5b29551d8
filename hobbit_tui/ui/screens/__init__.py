"""One screen to a file. A screen says what the player chose, as in choices.py, and the router acts on it."""
