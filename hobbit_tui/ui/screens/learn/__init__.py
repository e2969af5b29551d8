"""The book and the demo."""
