"""Boxes that open over a screen and end by handing back an answer, or None if cancelled."""
