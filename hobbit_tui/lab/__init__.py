"""Experiments: the editor's model, tournaments, the worst-case hunt, and Table 1 recomputed."""
