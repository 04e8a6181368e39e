"""Compiled search for good responses. It proves nothing."""
