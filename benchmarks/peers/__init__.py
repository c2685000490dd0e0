"""Cubage beside SCIP and CP-SAT."""
