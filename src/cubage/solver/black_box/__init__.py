"""Models whose objective and constraints are Python functions."""
