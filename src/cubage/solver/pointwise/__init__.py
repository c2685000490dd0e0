"""The methods that only look at points, and so serve formulas and black boxes alike."""
