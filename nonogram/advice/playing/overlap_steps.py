"""The plainest thing that overlap shows in one line, in words."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from nonogram.clues import BLANK, UNKNOWN, Block
from nonogram.line.overlap import agreed, stretches
from nonogram.rules import satisfies


def places(numbers: Iterable[int]) -> str:
    """`cells 3–6 and 9`, from places counted from 0."""
    runs = [
        [n + 1 for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])
    ]
    words = [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs]
    return f"cell{'s' * (sum(map(len, runs)) > 1)} {listed(words)}"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def overlap_step(
    clue: tuple[Block, ...], cells: str, placements: tuple[str, str] | None
) -> tuple[int, str, dict[int, str]] | None:
    """(difficulty, words, the cells that follow) for the plainest thing that overlap shows."""
    open_cells = [at for at, cell in enumerate(cells) if cell == UNKNOWN]
    if satisfies(cells.replace(UNKNOWN, BLANK), clue) and all(block.length for block in clue):
        words = "its blocks are all there, so the rest is blank" if clue else "it is all blank"
        return 0, words, dict.fromkeys(open_cells, BLANK)
    left, right = placements or (cells, cells)
    decided = agreed(cells, left, right, BLANK)
    new = [at for at in open_cells if decided[at] != UNKNOWN]
    if not new:
        return None
    if left == right:
        return 1, "there is only one way to fit it", {at: decided[at] for at in new}
    numbers = stretches(left, BLANK)
    filled = [list(run) for n, run in groupby(new, numbers.__getitem__) if n % 2]
    if not filled:
        return 3, f"no block can reach {places(new)}: blank", dict.fromkeys(new, BLANK)
    gained = max(filled, key=len)
    index = numbers[gained[0]] // 2
    far = stretches(right, BLANK)
    covered = [at for at, number in enumerate(numbers) if number == far[at] == 2 * index + 1]
    block = f"the {clue[index]}" + f" (block {index + 1})" * (clue.count(clue[index]) > 1)
    return (
        2,
        f"{block} covers {places(covered)} wherever it slides",
        {at: left[at] for at in gained},
    )
