"""The game as the solver sees it: each player's side, strategies and guarantees."""
