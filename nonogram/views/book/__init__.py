"""Puzzles and their answers as a PDF: `cards` makes the parts, and `pages` places them."""
