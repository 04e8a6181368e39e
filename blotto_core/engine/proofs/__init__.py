"""Bounds that no response can beat; docs/theory.md says why they hold."""
