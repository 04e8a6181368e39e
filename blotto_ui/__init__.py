"""The dashboard. Nothing here is public API."""
