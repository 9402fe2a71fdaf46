"""Read a puzzle from a screenshot or a photo. It needs the extra `scan`.

`reading.py` runs the steps, in this order:

    patches     find squares that stand in rows and columns
    surface     fit the page's tilt and curve to them, and flatten the picture
    ruling      find which of the flat picture's cells are the grid
    glyphs      cut the ink beside the grid into digits
    recogniser  give each of them its likely texts
    sides       find on which sides the clues stand
    spelling    give each line its likely clues
    choosing    let the solver choose the clues that have a solution
    marks       read the cells that the player has filled or crossed out
"""

from nonogram.extras import optional

for _module in ("cv2", "PIL", "numpy"):
    optional(_module, "scan")
