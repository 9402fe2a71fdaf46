"""regexcrossword.com's JSON: `patternsX` for the columns and `patternsY` for the rows."""

from typing import Any

import thompson
from nonogram.alphabets import inferred_alphabet
from nonogram.errors import PuzzleError
from nonogram.puzzle import Puzzle

_CLASS = r"(?s)\\.|\[(?:\\.|[^\]])*\]"


def crossword(fields: dict[str, Any]) -> Puzzle:
    """The keys are in lower case."""
    if fields.get("hexagonal") or fields.get("patternsz"):
        raise PuzzleError("this crossword is hexagonal; only rectangular grids are supported")
    rows, columns = (_clues(fields.get(key.lower()), key) for key in ("patternsY", "patternsX"))
    patterns = [pattern for clue in rows + columns for pattern in clue]
    title = fields.get("name") or fields.get("title")
    return Puzzle(
        [clue if len(clue) > 1 else clue[0] for clue in rows],
        [clue if len(clue) > 1 else clue[0] for clue in columns],
        alphabet=fields.get("alphabet") or inferred_alphabet(patterns),
        title=title if isinstance(title, str) else "",
    )


def _clues(lines: Any, key: str) -> list[list[str]]:
    clues = [c if isinstance(c, list) else [c] for c in lines] if isinstance(lines, list) else []
    if not clues or not all(p is None or isinstance(p, str) for clue in clues for p in clue):
        raise PuzzleError(f'the crossword needs "{key}", a list of patterns for each line')
    return [[_from_javascript(p) for p in clue if p] or [".*"] for clue in clues]


def _from_javascript(pattern: str) -> str:
    """Respell what JavaScript takes and Python would refuse or misread."""

    def respelled(found: thompson.Match[str]) -> str:
        text = {"[^]": r"[\s\S]", "[]": "(?!)"}.get(found[0], found[0])
        if text.startswith("["):  # a hyphen beside a class is only a hyphen
            text = thompson.sub(r"(\\[dswDSW])-(?!\]$)|(?<![\[^\\])-(\\[dswDSW])", r"\1\\-\2", text)
        return thompson.sub(r"(\\\\)|\\([ACE-RTUVX-Zaeg-jlmopqyz])", r"\1\2", text)

    return thompson.sub(_CLASS, respelled, pattern)
