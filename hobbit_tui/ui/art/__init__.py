"""The pictures: sprites, and the corridor in pixels and in lines."""
