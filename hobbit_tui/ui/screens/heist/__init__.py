"""The screens of the heist."""
