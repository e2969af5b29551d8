"""The halls: a heist with three candles, tolls to pay, gold and a pedlar of charms."""
