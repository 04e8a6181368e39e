"""Experiments in the dashboard: their jobs, and the parts of the pages that show them."""
