"""The crypt: a heist with one candle, cursed ledgers, and relics that last."""
