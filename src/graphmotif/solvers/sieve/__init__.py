"""The constrained multilinear sieve over GF(2^64)."""
