"""Write a puzzle as a course or a hobby solver might, in a layout drawn at random."""

import warnings

from nonogram import Puzzle, PuzzleError, load, solve

HEADINGS = ["{h} {w}", "{w} {h}", "{h}\n{w}", "{w},{h}", "{w}x{h}", "7\n{h} {w}", "", "", "each"]
DIVIDERS = [None, "", "", "#", "&", "-----", "=", "-1", "*", "next", "// second part", "0"]
OUTCOMES = [
    "right",
    "refused",
    "unsolvable as typed",
    "solved as typed",
    "another puzzle, with a note",
    "another puzzle",
    "unsolvable on a guess",
]
DOUBTS = ["is read with", "left out", "the totals decide"]  # in a note


def drawing(rng, width, height):
    """Blobs, which have longer blocks than noise has."""
    cells = [[rng.random() < 0.5 for _ in range(width)] for _ in range(height)]
    for y in range(height):
        for x in range(width):
            if rng.random() < 0.6:
                cells[y][x] = cells[y - 1][x] if rng.random() < 0.5 else cells[y][x - 1]
    cells[rng.randrange(height)][rng.randrange(width)] = True  # so that there is a clue to mistype
    return Puzzle.from_grid(["".join(".#"[cell] for cell in row) for row in cells])


def _changed_number(rng, clues, at):
    block = rng.randrange(len(clues[at]))
    length = int(clues[at][block])
    clues[at][block] = str(length + rng.choice([1, 2, 10, -1 if length > 1 else 1]))


def _wrong_key(rng, clues, at):
    block = rng.randrange(len(clues[at]))
    lookalikes = {"1": "lI!", "0": "Oo", "5": "S"}.get(clues[at][block][-1], "qwet`'")
    clues[at][block] = clues[at][block][:-1] + rng.choice(lookalikes)


def _joined_blocks(rng, clues, at):
    clues[at][:2] = ["".join(clues[at][:2])]


def _split_line(rng, clues, at):
    clues[at : at + 1] = [clues[at][:1], clues[at][1:]]


def _joined_lines(rng, clues, at):
    clues[at : at + 2] = [sum(clues[at : at + 2], [])]


def _swapped_lines(rng, clues, at):
    clues[at], clues[at - 1] = clues[at - 1], clues[at]


# Each changes the clue `at` of a list of clues, which are lists of words.
TYPOS = {
    "another number": _changed_number,
    "a wrong key": _wrong_key,
    "a block missing": lambda rng, clues, at: clues[at].pop(rng.randrange(len(clues[at]))),
    "a block twice": lambda rng, clues, at: clues[at].append(clues[at][-1]),
    "blocks joined": _joined_blocks,
    "blocks reversed": lambda rng, clues, at: clues[at].reverse(),
    "a line missing": lambda rng, clues, at: clues.pop(at),
    "a line twice": lambda rng, clues, at: clues.insert(at, clues[at]),
    "a line split": _split_line,
    "lines joined": _joined_lines,
    "lines swapped": _swapped_lines,
}
# Layouts that the manual gives one meaning, with what stands between two clues.
DOCUMENTED = [
    ("rows: {}\ncolumns: {}\n", ", "),
    ("Row clues:\n{}\n\nColumn clues:\n{}\n", "\n"),
    ("rows\n{}\ncolumns\n{}\n", "\n"),
    ("rows = [[{}]]\ncols = [[{}]]\n", "], ["),
]


def words_of(puzzle):
    sides = puzzle.rows, puzzle.columns
    return [[[str(block.length) for block in clue] for clue in side] for side in sides]


def mistype(rng, sides):
    """Makes one typo in the `sides`."""
    before = repr(sides)
    while repr(sides) == before:
        clues = rng.choice(sides)
        at = rng.randrange(len(clues))
        if clues[at]:
            rng.choice([*TYPOS.values()])(rng, clues, at)


def bare(rng, puzzle, sides):
    """The text, with the rows first. Its sizes and its answer are those of the `puzzle`."""
    heading = rng.choice(HEADINGS + ["{h}"])
    has_sizes = "{w}" in heading or heading == "each"
    divider = rng.choice(DIVIDERS if has_sizes else DIVIDERS[:-1])
    is_counted = rng.random() < 0.3
    separator = rng.choice([" ", " ", ",", ", ", "\t"])
    empty = rng.choice(["0", ""]) if divider and divider != "0" and "{w}" in heading else "0"
    blocks = []
    for side, size in zip(sides, (puzzle.height, puzzle.width), strict=True):
        clues = [[str(len(clue))] * is_counted + clue for clue in side]
        lines = [separator.join(clue) or empty for clue in clues]
        blocks.append("\n".join([str(size)] * (heading == "each") + lines))
    size = "" if heading == "each" else heading.format(w=puzzle.width, h=puzzle.height)
    parts = [rng.choice(["", "", "Kettle", "# by Ann"]), size]
    parts = [part for part in parts if part] + [blocks[0], divider, blocks[1]]
    if rng.random() < 0.25:
        blank, filled = rng.choice([".#", "01", "_X", ("0 ", "1 ")])
        parts += ["", *(row.replace("#", filled).replace(".", blank) for row in puzzle.goal)]
    return "\n".join(part for part in parts if part is not None) + "\n"


def documented(rng, sides):
    form, between = rng.choice(DOCUMENTED)
    return form.format(*(between.join(" ".join(clue) or "0" for clue in side) for side in sides))


def outcome(path, meant, typed, is_documented):
    """`meant` and `typed` are the clues as words, before and after any typo."""
    try:
        with warnings.catch_warnings(record=True, action="always") as notes:
            found = load(path)
        is_unsolvable = solve(found, max_solutions=1).status == "unsolvable"
    except PuzzleError:
        return "refused"
    if is_unsolvable:
        is_as_typed = is_documented and words_of(found) == typed
        return "unsolvable as typed" if is_as_typed else "unsolvable on a guess"
    if words_of(found) in (meant, typed):
        return "right" if words_of(found) == meant else "solved as typed"
    is_doubted = any(words in str(note.message) for note in notes for words in DOUBTS)
    return "another puzzle, with a note" if is_doubted else "another puzzle"


def outcomes(rng, count, folder, has_typo):
    """What comes of reading each of `count` files, with the file's text."""
    path = folder / "puzzle.txt"
    for _ in range(count):
        width = rng.choice([3, 4, 5, 5, 7, 10, 15, 20])
        puzzle = drawing(rng, width, rng.choice([width, width, 5, 8, 12]))
        typed = words_of(puzzle)
        if has_typo:
            mistype(rng, typed)
        is_documented = rng.random() < 0.25
        text = documented(rng, typed) if is_documented else bare(rng, puzzle, typed)
        path.write_text(text)
        yield outcome(path, words_of(puzzle), typed, is_documented), text
