"""The Play page: rounds against the equilibrium, and what they add up to."""
