"""Puzzles on demand: draw a shape at random, mend it, and keep it if it is as hard as was asked."""

import math
from random import Random

from nonogram.advice.difficulty import DIFFICULTIES, rank
from nonogram.advice.mending import mend
from nonogram.advice.sketch import Sketch
from nonogram.clues import BLACK, BLANK
from nonogram.driver.verdict import solve
from nonogram.errors import PuzzleError
from nonogram.puzzle import MAX_COLORS, Puzzle, check_size

_INKS = "rgbyopcm" + "ABCDEFGHIJKLMNOPQRSTUVW"
_MOST_CELLS = 100 * 100
_PATIENCE, _CLIMBS = 3000, 12  # pictures that are tried; fewer where each is changed at length


def _shape(random: Random, width: int, height: int, inks: str, thin: bool) -> list[str]:
    """Ellipses laid over each other. Outlines make harder puzzles than solid shapes do."""
    grid = [[BLANK] * width for _ in range(height)]
    count = max(random.randint(4, 7) + (width + height) // 20, len(inks))
    for number in range(count):
        x, y = random.uniform(0.15, 0.85) * width, random.uniform(0.15, 0.85) * height
        shrink = 1 - 0.5 * number / count
        across, down = (max(random.uniform(0.15, 0.42) * shrink * n, 0.8) for n in (width, height))
        slant, is_hollow = random.uniform(-0.8, 0.8), thin or random.random() < 0.35
        for row in range(max(int(y - down), 0), min(int(y + down) + 1, height)):
            v = (row + 0.5 - y) / down
            for column in range(width):
                distance = math.hypot((column + 0.5 - x) / across - slant * v, v)
                if distance <= 1:
                    is_inside = is_hollow and distance < 1 - 1.1 / min(across, down)
                    grid[row][column] = BLANK if is_inside else inks[number % len(inks)]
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
        for cell, symbol in list(sketch.changes([random.randrange(len(sketch.cells))]))[:1]:
            old = sketch.paint(cell, symbol)
            board = sketch.board("probe")
            if board.first_open() < 0 and board.solves >= 0.9 * record:
                record = board.solves
            elif board.first_open() >= 0 and solve(sketch.finished()).status == "unique":
                return True
            else:
                sketch.paint(cell, old)
    return False


def generate(
    size: int | tuple[int, int], difficulty: str = "line", colors: int = 1, seed: int | None = None
) -> Puzzle:
    """A unique puzzle with no givens, which `check` rates exactly so. `size` is (width, height)."""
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
    random, inks = Random(seed), BLACK if colors == 1 else _INKS[:colors]
    for attempt in range(_PATIENCE):
        thin = level > 1 or (level == 1 and (attempt % 2 == 1 or min(width, height) < 20))
        sketch = Sketch(Puzzle.from_grid(_shape(random, width, height, inks, thin)))
        if difficulty == "search":
            if attempt == _CLIMBS:
                break
            mend(sketch, "probe", random, 3, {})
            if not _climb(sketch, random, min(20 * width * height, _PATIENCE)):
                continue
        elif level:
            _harden(sketch, DIFFICULTIES[level - 1], random, min(attempt // 8, width * height // 4))
            if sketch.is_solved(DIFFICULTIES[level - 1]):
                continue
        if difficulty != "search":  # a climb ends at a unique puzzle
            mend(sketch, difficulty, random, 3, {})
        if set(sketch.cells) >= set(inks) and not (
            level and sketch.is_solved(DIFFICULTIES[level - 1])
        ):
            return sketch.finished()
    raise PuzzleError(
        f"no puzzle of {width} × {height} with the difficulty {difficulty} was found, and there "
        "may be none; try a larger size or an easier kind"
    )
