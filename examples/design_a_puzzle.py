"""From a drawing to a fair puzzle, and its first hint."""

from dataclasses import replace

from rich.console import Console

import nonogram

KITE = [
    "...#...",
    "..###..",
    ".#####.",
    "..###..",
    "...#...",
    "....#..",
    ".....#.",
    "......#",
]

console = Console()
puzzle = nonogram.Puzzle.from_grid(KITE, title="Kite")
review = nonogram.check(puzzle)
console.print(review)
if review.givens:
    puzzle = replace(puzzle, givens=tuple(review.givens))
console.print(nonogram.hint(puzzle))
