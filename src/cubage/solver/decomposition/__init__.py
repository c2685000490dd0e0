"""Decomposition: sums and products over groups of variables that share only a few constraints."""
