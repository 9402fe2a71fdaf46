"""Read a puzzle from a screenshot or a photo. It needs the extra `scan`.

`page.py` finds the puzzles, and for each one `reading.py` runs these steps:

    patches     find squares that stand in rows and columns
    surface     fit the page's tilt and curve to them, and flatten the picture
    cells       find each cell's colour, and any sign in it
    ruling      find which of the flat picture's cells are the grid
    ink         find the strokes beside the grid; `strikes` finds those that strike a number out
    glyphs      cut the strokes into digits
    recogniser  give each of them its likely texts; `likeness` helps with slashed ones
    sides       find on which sides the clues stand
    spelling    give each line its likely clues
    choosing    let the solver choose the clues that have a solution
    marks       learn from that solution which cells the player has filled or crossed out
"""

from nonogram.extras import optional

for _module in ("cv2", "PIL", "numpy"):
    optional(_module, "scan")
