"""The Class page: rooms that phones join, and tournaments from a table."""
