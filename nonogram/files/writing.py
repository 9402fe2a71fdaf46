"""Write puzzles, and refuse a format that would change what they mean."""

import os
from collections.abc import Sequence
from dataclasses import replace

from nonogram.clues import BLANK
from nonogram.driver.verdict import solve
from nonogram.errors import PuzzleError
from nonogram.files.registry import FORMATS, Format, by_extension, by_name
from nonogram.puzzle import Puzzle
from nonogram.rules import valid_goal
from thompson.terminal import write_whole


def target_format(path: str, name: str | None) -> Format:
    found = by_name(name) if name else by_extension(path)
    if found is None:
        raise PuzzleError(
            f"{path}: the name does not tell the format. Give one of {', '.join(FORMATS)}"
        )
    return found


def _pictured(puzzle: Puzzle) -> Puzzle:
    if valid_goal(puzzle):
        return puzzle
    result = solve(puzzle, max_solutions=1)
    if not result.solutions:
        raise PuzzleError(f"a picture needs a solution, and there is none: {result.reason}")
    return replace(puzzle, goal=tuple(result.solutions[0]))


def encode(puzzles: Sequence[Puzzle], target: Format) -> str | bytes:
    if not puzzles:
        raise PuzzleError("there is no puzzle to write")
    needs = {
        "patterns": any(p.has_patterns or p.alphabet != BLANK + "".join(p.colors) for p in puzzles),
        "colours": any(p.has_colors for p in puzzles),
        "blots": any(p.has_blots for p in puzzles),
        "givens": any(p.givens for p in puzzles),
        "several": len(puzzles) > 1,
    }
    for feature, needed in needs.items():
        if needed and feature not in target.holds:
            able = [each.name for each in FORMATS.values() if feature in each.holds]
            what = {"several": "several puzzles", "givens": "given cells"}.get(feature, feature)
            raise PuzzleError(f"{target.name} cannot hold {what}; use {', '.join(able)}")
    content: str | bytes = target.module.write(
        [*map(_pictured, puzzles)] if target.is_picture else puzzles
    )
    return content


def save(
    puzzles: Puzzle | Sequence[Puzzle], path: str | os.PathLike[str], format: str | None = None
) -> None:
    """Write puzzles to a file, completely or not at all.

    Args:
        puzzles: A puzzle, or a list of them.
        path: The file.
        format: The name of the format. By default the file's extension tells it.

    Raises:
        PuzzleError: The format cannot hold these puzzles, for example their colours.
        OSError: The file cannot be written.

    Example:
        >>> save(Puzzle([[1]], [[1]]), "dot.json")
    """
    target = target_format(os.fspath(path), format)
    write_whole(path, encode([puzzles] if isinstance(puzzles, Puzzle) else puzzles, target))
