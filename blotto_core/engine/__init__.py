"""The double-oracle loop, matrix games, best responses and proofs."""
