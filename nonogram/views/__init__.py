"""Puzzles, solutions and traces for the terminal, and as SVG, PNG and HTML."""
