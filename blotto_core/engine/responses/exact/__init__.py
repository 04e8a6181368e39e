"""Best responses with a proof, by methods that know the game's structure."""
