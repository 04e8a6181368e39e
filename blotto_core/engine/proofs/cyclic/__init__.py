"""Ceilings on the responses of divisible cyclic robots."""
