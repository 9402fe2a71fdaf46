"""Solving without guessing: propagation and probing on a board."""
