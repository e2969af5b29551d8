"""What the game keeps for the player: past runs, stats and settings."""
