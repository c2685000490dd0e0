"""From the exact graph of a problem to the floating-point instructions of the kernels."""
