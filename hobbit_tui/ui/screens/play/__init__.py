"""A run, from its first pile to its score and review, played or watched."""
