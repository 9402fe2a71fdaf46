"""Puzzles on demand: draw a shape at random, mend it, and keep it if it is as hard as was asked."""

import math
from collections.abc import Iterator
from itertools import islice
from random import Random

from nonogram.advice.designing.difficulty import DIFFICULTIES, rank
from nonogram.advice.designing.mending import mend
from nonogram.advice.designing.sketch import Sketch
from nonogram.clues import BLACK, BLANK, UNKNOWN
from nonogram.errors import PuzzleError
from nonogram.puzzle import MAX_COLORS, Puzzle, check_size

_INKS = "rgbyopcm" + "ABCDEFGHIJKLMNOPQRSTUVW"
_MOST_TRIES = 80  # changes compared for each one made
_FINEST_PEN = 1.1  # cells
_MOST_OPEN = 250  # cells that line logic leaves in a picture that is worth mending
_MOST_CELLS = 100 * 100
_PATIENCE = 3000  # pictures that are tried, and changes to one
_MOST_CLIMBED = 20 * 20  # cells; a climb takes too long on a larger picture
_INLAY = 12  # cells a side
_MOST_WORK = 100_000_000  # line solves in all of them, or as long: about ten seconds


def _shape(random: Random, width: int, height: int, inks: str, thin: bool, pen: float) -> list[str]:
    """Ellipses laid over each other. Outlines make harder puzzles than solid shapes do."""
    grid = [[BLANK] * width for _ in range(height)]
    short, long = sorted((width, height))
    reach = min(long, max(2 * short, 10))  # a long strip gets more shapes, not longer ones
    count = max((random.randint(4, 7) + (short + reach) // 20) * long // reach, len(inks))
    for number in range(count):
        sides = [min(n, reach) for n in (width, height)]
        shrink = (1 - 0.5 * number / count) * min(math.sqrt(5 / len(inks)), 1)  # so that all show
        x, y = (
            random.uniform(0.15 * s, n - 0.15 * s)
            for n, s in zip((width, height), sides, strict=True)
        )
        across, down = (max(random.uniform(0.15, 0.42) * shrink * s, 0.8) for s in sides)
        slant = random.uniform(-0.8, 0.8)
        is_hollow = thin or random.random() < 0.35
        inside = 1 - pen / min(across, down) if is_hollow else 0
        for row in range(max(int(y - down), 0), min(int(y + down) + 1, height)):
            v = (row + 0.5 - y) / down
            middle = x - 0.5 + slant * v * across
            for radius, symbol in ((1, inks[number % len(inks)]), (inside, BLANK)):
                if abs(v) < radius:
                    half = across * math.sqrt(radius**2 - v**2)
                    left, right = max(math.ceil(middle - half), 0), math.floor(middle + half) + 1
                    grid[row][left : max(right, left)] = symbol * (min(right, width) - left)
    return ["".join(row) for row in grid]


def _harden(sketch: Sketch, weaker: str, random: Random, tries: int) -> None:
    """Move edges at random, for as long as the weaker reasoning still solves it."""
    for _ in range(tries):
        options = list(
            sketch.changes(random.sample(range(len(sketch.cells)), min(len(sketch.cells), 20)))
        )
        if not (options and sketch.is_solved(weaker)):
            return
        sketch.paint(*options[0])


def _climb(sketch: Sketch, random: Random, tries: int) -> bool:
    """From a fair puzzle, keep the changes that make probing work harder, until it fails."""
    record = 0.0
    for _ in range(tries):
        if sketch.work > _MOST_WORK:
            break
        for cell, symbol in list(sketch.changes([random.randrange(len(sketch.cells))]))[:1]:
            old = sketch.paint(cell, symbol)
            board = sketch.board("probe")
            if board.first_open() < 0 and board.solves >= 0.9 * record:
                record = board.solves
            elif sketch.needs_search(board):
                return True
            else:
                sketch.paint(cell, old)
    return False


def _inlay(sketch: Sketch, random: Random, tries: int) -> bool:
    """Set a small puzzle that needs search into a clearing, and make all the rest easy."""
    width = sketch.puzzle.width
    height = sketch.puzzle.height
    side = _INLAY + 2
    corners = [
        (random.randint(0, height - side), random.randint(0, width - side)) for _ in range(8)
    ]
    clearings = [
        [(top + i // side) * width + left + i % side for i in range(side**2)]
        for top, left in corners
    ]
    clearing = max(clearings, key=lambda cells: sum(sketch.cells[c] == BLANK for c in cells))
    small = generate(_INLAY, "search", seed=random.getrandbits(32)).goal or ()
    picture = (BLANK * 2).join(small).center(side**2, BLANK)
    for cell, symbol in zip(clearing, picture, strict=True):
        sketch.paint(cell, symbol.replace(BLACK, sketch.puzzle.alphabet[1]))
    mend(sketch, "line", random, tries, {}, set(clearing))
    return sketch.needs_search(sketch.board("probe"))


def _sketches(random: Random, width: int, height: int, inks: str, level: int) -> Iterator[Sketch]:
    """Pictures that are not far too hard, until enough work has been spent on them."""
    pen = max(_FINEST_PEN, min(width, height) / 16)
    work = 0.0
    for attempt in range(_PATIENCE):
        thin = level > 1 or (level == 1 and (attempt % 2 == 1 or min(width, height) < 20))
        sketch = Sketch(Puzzle.from_grid(_shape(random, width, height, inks, thin, pen)))
        grid = "".join(sketch.board("line").rows(sketch.puzzle.symbols))
        if grid.count(UNKNOWN) > max(_MOST_OPEN, len(grid) // 3):  # mending would lose its shape
            pen *= 1.2
        else:
            pen = max(_FINEST_PEN, pen / 1.2)
            yield sketch
        if (work := work + sketch.work + 10 * len(grid)) > _MOST_WORK:
            return


def _bring_to(sketch: Sketch, level: int, random: Random, attempt: int) -> bool:
    """Whether a few changes make it exactly that hard. Later attempts may change more."""
    cells = len(sketch.cells)
    tries = min(3 + cells // 100, _MOST_TRIES)
    if DIFFICULTIES[level] == "search":
        if min(sketch.puzzle.width, sketch.puzzle.height) >= _INLAY + 2 and cells > _MOST_CLIMBED:
            return _inlay(sketch, random, tries)
        mend(sketch, "probe", random, tries, {})
        return _climb(sketch, random, min(20 * cells, _PATIENCE))
    if level:
        _harden(sketch, DIFFICULTIES[level - 1], random, min(attempt // 8, cells // 4))
        if sketch.is_solved(DIFFICULTIES[level - 1]):
            return False
    mend(sketch, DIFFICULTIES[level], random, tries, {})
    return not (level and sketch.is_solved(DIFFICULTIES[level - 1]))


def generate(
    size: int | tuple[int, int], difficulty: str = "line", colors: int = 1, seed: int | None = None
) -> Puzzle:
    """Draw a random puzzle that has exactly one solution.

    Args:
        size: The cells on each side, or (width, height). At most 10,000 cells in all.
        difficulty: The weakest reasoning that solves it: "overlap", "line", "probe" or "search".
        colors: How many colours, besides the background.
        seed: The same seed gives the same puzzle, within one release.

    Returns:
        A `Puzzle` with its `goal`.

    Raises:
        PuzzleError: An argument is out of range, or no such puzzle was found.

    Example:
        >>> check(generate(10, "probe", seed=1)).difficulty
        'probe'
    """
    width, height = (size, size) if isinstance(size, int) else size
    check_size(width, height)
    level = rank(difficulty)
    if not 1 <= colors <= min(MAX_COLORS, width * height):
        raise PuzzleError(
            f"{width} × {height} cells cannot have {colors} colours; the limit is {MAX_COLORS}"
        )
    if width * height > _MOST_CELLS:
        raise PuzzleError(f"generated puzzles are limited to {_MOST_CELLS:,} cells")
    if level and min(width, height) == 1:
        raise PuzzleError("a puzzle of one line is always solved by overlap")
    random = Random(seed)
    inks = BLACK if colors == 1 else _INKS[:colors]
    sketches = _sketches(random, width, height, inks, level)
    climbs = min(width, height) ** 4 // 16 + 12  # a narrow grid may have none, so it soon gives up
    for attempt, sketch in enumerate(islice(sketches, climbs if difficulty == "search" else None)):
        if _bring_to(sketch, level, random, attempt) and set(sketch.cells) >= set(inks):
            return sketch.finished()
    raise PuzzleError(
        f"no puzzle of {width} × {height} with the difficulty {difficulty} was found, and there "
        "may be none; try a larger size or an easier kind"
    )
