"""Proofs that formulas rise or fall with a variable over the whole box."""
