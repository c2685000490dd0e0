"""One solve for each of many scenarios, on one core or on a cluster."""

from cubage.batch.sweeping import sweep

__all__ = ["sweep"]
