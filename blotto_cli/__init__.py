"""The `blotto` command."""
