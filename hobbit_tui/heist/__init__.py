"""The heist: five ledger lairs and a dealing dragon, with tolls, candles, gold and charms. No input or output."""
