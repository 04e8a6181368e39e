"""Equilibria of matrix games, in which the row player maximises."""
