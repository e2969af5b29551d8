"""Everything on disk: levels, replays, history and settings. docs/formats.md describes each."""
