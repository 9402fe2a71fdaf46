"""regexcrossword.com's JSON: `patternsX` for the columns and `patternsY` for the rows."""

from typing import Any

import thompson
from nonogram.alphabets import inferred_alphabet
from nonogram.errors import PuzzleError
from nonogram.puzzle import Puzzle


def crossword(fields: dict[str, Any]) -> Puzzle:
    """The keys are in lower case."""
    if fields.get("hexagonal") or fields.get("patternsz"):
        raise PuzzleError("this crossword is hexagonal; only rectangular grids are supported")
    rows, columns = (_clues(fields.get(key.lower()), key) for key in ("patternsY", "patternsX"))
    patterns = [pattern for clue in rows + columns for pattern in clue]
    title = fields.get("name") or fields.get("title")
    alphabet = fields.get("alphabet") or inferred_alphabet(patterns)
    flags = "" if str(alphabet).isascii() else "(?a)"  # JavaScript's \w and \d know only ASCII
    return Puzzle(
        [[flags + pattern for pattern in clue] for clue in rows],
        [[flags + pattern for pattern in clue] for clue in columns],
        alphabet=alphabet,
        title=title if isinstance(title, str) else "",
    )


def from_javascript(pattern: str) -> str:
    try:
        return thompson.from_javascript(pattern)
    except thompson.error:
        return pattern  # the puzzle reports the mistake, with the line that has it


def _clues(lines: Any, key: str) -> list[list[str]]:
    clues = [c if isinstance(c, list) else [c] for c in lines] if isinstance(lines, list) else []
    if not clues or not all(p is None or isinstance(p, str) for clue in clues for p in clue):
        raise PuzzleError(f'the crossword needs "{key}", a list of patterns for each line')
    return [[from_javascript(p) for p in clue if p] or [".*"] for clue in clues]
