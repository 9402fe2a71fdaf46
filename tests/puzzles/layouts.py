"""Write a puzzle as a course or a hobby solver might, in a layout drawn at random."""

import warnings

from nonogram import Puzzle, PuzzleError, load

HEADINGS = ["{h} {w}", "{w} {h}", "{h}\n{w}", "{w},{h}", "{w}x{h}", "7\n{h} {w}", "", "", "each"]
DIVIDERS = [None, "", "", "#", "&", "-----", "=", "-1", "*", "next", "// second part", "0"]


def drawing(rng, width, height):
    """Blobs, which have longer blocks than noise has."""
    cells = [[rng.random() < 0.5 for _ in range(width)] for _ in range(height)]
    for y in range(height):
        for x in range(width):
            if rng.random() < 0.6:
                cells[y][x] = cells[y - 1][x] if rng.random() < 0.5 else cells[y][x - 1]
    return Puzzle.from_grid(["".join(".#"[cell] for cell in row) for row in cells])


def written(rng, puzzle, has_typo=False):
    """The text, with the rows first. A typo changes the length of one block."""
    sides = [
        [[block.length for block in clue] for clue in side]
        for side in (puzzle.rows, puzzle.columns)
    ]
    if has_typo:
        clue = rng.choice([clue for clue in rng.choice(sides) if clue])
        at = rng.randrange(len(clue))
        clue[at] += rng.choice([1, 2, 10, -1 if clue[at] > 1 else 1])
    heading = rng.choice(HEADINGS + ["{h}"])
    has_sizes = "{w}" in heading or heading == "each"
    divider = rng.choice(DIVIDERS if has_sizes else DIVIDERS[:-1])
    is_counted = rng.random() < 0.3
    separator = rng.choice([" ", " ", ",", ", ", "\t"])
    empty = rng.choice(["0", ""]) if divider and divider != "0" and "{w}" in heading else "0"
    blocks = []
    for side in sides:
        clues = [[len(clue)] * is_counted + clue for clue in side]
        lines = [separator.join(map(str, clue)) or empty for clue in clues]
        blocks.append("\n".join([str(len(side))] * (heading == "each") + lines))
    size = "" if heading == "each" else heading.format(w=puzzle.width, h=puzzle.height)
    parts = [rng.choice(["", "", "Kettle", "# by Ann"]), size]
    parts = [part for part in parts if part] + [blocks[0], divider, blocks[1]]
    if rng.random() < 0.25:
        blank, filled = rng.choice([".#", "01", "_X", ("0 ", "1 ")])
        parts += ["", *(row.replace("#", filled).replace(".", blank) for row in puzzle.goal)]
    return "\n".join(part for part in parts if part is not None) + "\n"


def outcomes(rng, count, folder):
    """For each of `count` puzzles, what comes of reading it sound, and with a typo."""
    path = folder / "puzzle.txt"
    for _ in range(count):
        width = rng.choice([5, 7, 10, 15, 20])
        puzzle = drawing(rng, width, rng.choice([width, width, 5, 8, 12]))
        for kind in ("sound", "mistyped"):
            path.write_text(written(rng, puzzle, kind == "mistyped"))
            try:
                with warnings.catch_warnings(action="ignore"):
                    found = load(path)
            except PuzzleError:
                yield kind, "refused"
                continue
            is_same = (found.rows, found.columns) == (puzzle.rows, puzzle.columns)
            yield kind, "right" if is_same else "wrong"
