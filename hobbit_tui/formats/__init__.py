"""The files that people bring and share: levels, sheets, benchmarks, replays and heists. Start at `levels.py`."""
