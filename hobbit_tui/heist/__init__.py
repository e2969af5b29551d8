"""Heists: a chain of ledger lairs. `state.py` is what they share, and `maps.py` lists the two kinds."""
