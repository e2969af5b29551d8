"""Colours, glyphs, style sheets and the filters that every line passes through."""
