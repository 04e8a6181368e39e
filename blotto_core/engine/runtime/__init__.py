"""Compilation, its cache, the clock and threads. Nothing here knows the game."""
