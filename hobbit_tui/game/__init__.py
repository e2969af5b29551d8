"""Runs, races, scores and reviews. Nothing here reads a file or a key."""
