"""Scenario and result files, links, and the import of graphs and tables."""
