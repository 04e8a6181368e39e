"""The rules: scenarios, payoffs and reachable sets."""
