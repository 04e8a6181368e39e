"""First strategies for classic games, from the distribution that each node should have."""
