"""The player's own data: where it lives, the history, the settings, and the lairs that can be opened by name."""
