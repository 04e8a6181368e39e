"""What each method does for the loop: subgames, responses and proofs."""
