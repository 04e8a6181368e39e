"""Five short lessons. Their words are in ``text/``; their games and numbers are in code."""
