"""Be the dragon: the puzzles and the level editor."""
