"""Two lists whose clues are patterns: quoted, between JavaScript's slashes, or bare."""

from contextlib import suppress
from typing import Any

import thompson
from nonogram.alphabets import names_other_symbols
from nonogram.driver.verdict import trial
from nonogram.errors import PastLimit, PuzzleError
from nonogram.formats.parts.crossword import from_javascript
from nonogram.formats.parts.labels import meaning
from nonogram.formats.parts.text import Line
from nonogram.puzzle import MAX_SIZE, Puzzle, mark_unconfirmed

_LONGEST = 2**20  # characters in the two lists
_LABEL = r"""(?m)(?:^|[{(,;])[ \t]*["']?([A-Za-z][A-Za-z_ ]*)["']?[ \t]*(?:[:=]|$)"""
_STRING = r"""([rR]?)(?:"((?:\\.|[^"\\\n])*)"|'((?:\\.|[^'\\\n])*)')"""
_SLASHED = r"/((?:\\.|\[(?:\\.|[^\]\n])*\]|[^/\\\n])+)/"
_NOT_BARE_PATTERNS = r"\d[\])]*, *[\[(]*\d+[\]),]|[a-z] [a-z]"  # lists of numbers, and prose
_BARE = r"(?:\\.|\[\^?\]?(?:\\.|[^\]\n])*\]|\{[\d,]*\}|[^,;\n])+"
# What no list of blocks has: a star, a backslash, a caret, a repeated class, a letter on its own.
_SIGN = r"[*\\^]|[\])][+?{]|\d[\[({]|\d-\d\]|(?:^|[^\d\s?])[^\W\d_]|^[.#]+$|#[.+{?]|\.[+{?]"


def pasted_patterns(text: str) -> Puzzle | None:
    """None unless the text has labelled rows and columns, and they are patterns."""
    if len(text) > _LONGEST:
        _quoted(text[:_LONGEST].partition("=")[2])  # for its error, if it has too many patterns
        return None
    labels = [(found, meaning(found[1])) for found in thompson.finditer(_LABEL, text)]
    # A short line of capitals, such as `R` or `TOP`, is rather a pattern.
    sides = [(x, side) for x, side in labels if side in ("rows", "columns") and _is_label(x[0])]
    if sorted(side for _, side in sides) != ["columns", "rows"]:
        return None
    (first, side), (second, _) = sides
    lists = [text[first.end() : second.start()], text[second.end() :]]
    rows, columns = lists if side == "rows" else lists[::-1]
    return from_patterns(rows, columns, is_pasted=True)


def _is_label(text: str) -> bool:
    return text.endswith((":", "=")) or "row" in text.lower() or "col" in text.lower()


def from_patterns(rows: str, columns: str, is_pasted: bool = False) -> Puzzle | None:
    """None if the lists are rather blocks, or other text."""
    quoted = [_quoted(rows), _quoted(columns)]
    sides = [clues or _bare(text) for clues, text in zip(quoted, (rows, columns), strict=True)]
    texts = [text for side in sides for clue in side for text in clue]
    patterns = [text for text in texts if thompson.search(_SIGN, text)]
    is_nonogram = bool(patterns) and not names_other_symbols(patterns)
    if not all(sides) or not (is_nonogram or 2 * len(patterns) > len(texts)):
        return None
    if not all(quoted) and thompson.search(_NOT_BARE_PATTERNS, f"{rows}\n{columns}"):
        return None

    def clue(item: list[str]) -> Any:
        return Line(1, item[0]).clue() if is_nonogram and Line(1, item[0]).is_numbers() else item

    clues = [[clue(item) for item in side] for side in sides]
    if all(quoted) or not is_pasted:
        return Puzzle(*clues)
    with suppress(PuzzleError):  # any words are patterns, so only a solution shows that these are
        puzzle = Puzzle(*clues)
        status = trial(puzzle, most=1).status
        if status == "stalled":
            mark_unconfirmed(puzzle, "the words after each label as patterns")
        if status != "unsolvable":
            return puzzle
    return None


def _quoted(text: str) -> list[list[str]]:
    """The clues of a list of strings. In an inner list, several patterns are one line's clue."""
    clues: list[list[str]] = []
    depth = 0
    for found in thompson.finditer(rf"(?:#|//).*|{_STRING}|{_SLASHED}|[][(){{}}]|([^\s,;-])", text):
        is_raw, double, single, literal, stray = found.groups()
        if stray and (depth or not clues):
            return []
        if found[0] in ("[", "(", "{"):
            depth += 1
            clues += [[]] * (depth == 2)
        elif found[0] in ("]", ")", "}") or stray:
            if (depth := depth - 1) <= 0:
                break
        elif found.lastindex:
            pattern = from_javascript(literal) if literal else double or single or ""
            if not (is_raw or literal):
                pattern = thompson.sub(r"""\\([\\"'])""", r"\1", pattern)
            clues += [[]] * (depth < 2)
            clues[-1].append(pattern)
        if len(clues) > MAX_SIZE and any(clues):
            raise PastLimit(f"a list has more clues than the limit of {MAX_SIZE}")
    return clues if all(clues) else []


def _bare(text: str) -> list[list[str]]:
    """A pattern on each line; or, on one line, between commas or semicolons."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    if len(lines) == 1:
        lines = thompson.findall(_BARE, lines[0].replace(" / ", ","))
    return [[line.strip()] for line in lines if line.strip()]
