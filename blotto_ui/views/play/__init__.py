"""The Play page: rounds against an opponent, and what they add up to."""
