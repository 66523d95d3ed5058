"""Building blocks that the compiled kernels share."""
