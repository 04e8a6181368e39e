"""The double-oracle loop, and its bookkeeping."""
