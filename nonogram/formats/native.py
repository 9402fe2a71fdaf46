"""Our JSON format, the only one that holds every kind of puzzle. docs/formats.md specifies it."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import thompson
from nonogram.clues import BLACK, Clue, color_order
from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import Entry, Line, attempts
from nonogram.palette import WHITE, completed_colors
from nonogram.puzzle import CREDITS, Puzzle

VERSION = 1
_DETAILS = (*CREDITS, "alphabet", "colors", "background", "givens", "goal", "saved")
_SPELLINGS = {"cols": "columns", "colours": "colors", "licence": "license"}


def recognise(text: str) -> bool:
    return bool(thompson.match(r"\s*(?:(?://|#\s).*\s*)*(?:\[\s*)?\{", text))


def read(text: str) -> Iterator[Entry]:
    try:
        document = json.loads(thompson.sub(r"(?m)^[ \t]*(?://|#).*", "", text))
    except json.JSONDecodeError as error:
        raise PuzzleError(f"line {error.lineno}, column {error.colno}: {error.msg}") from None
    except (ValueError, RecursionError):
        raise PuzzleError("the JSON is nested too deeply, or has a huge number") from None
    return attempts(_puzzle, document if isinstance(document, list) else [document])


def _puzzle(document: Any) -> Puzzle:
    if not isinstance(document, dict):
        raise PuzzleError('a puzzle is an object with "rows" and "columns"')
    fields = {_SPELLINGS.get(key.lower(), key.lower()): value for key, value in document.items()}
    if fields.get("format") == "nonogram":
        if fields.get("version") != VERSION:
            found = f"{fields.get('version')!r:.20}"
            raise PuzzleError(f"this release reads format version {VERSION}, not {found}")
        if strange := fields.keys() - {"format", "version", "rows", "columns", *_DETAILS}:
            raise PuzzleError(f"the key {min(strange)!r:.30} is not part of the format")
    for key in ("rows", "columns"):
        if not isinstance(fields.get(key), list):
            raise PuzzleError(f'the puzzle needs "{key}", a list of clues')
    details = {key: fields[key] for key in _DETAILS if fields.get(key) is not None}
    clues = fields["rows"] + fields["columns"]
    orders = [clue.get("order") for clue in clues if isinstance(clue, dict)]
    if not all(isinstance(order, str) for order in orders):
        raise PuzzleError('a clue that is an object must be like {"order": "rgb"}')
    if orders and len(orders) == len(clues) and "alphabet" not in details:
        details["alphabet"] = "".join(dict.fromkeys("".join(map(str, orders))))
        details.setdefault("colors", completed_colors(details["alphabet"].replace(".", ""), {}))

    def clue(item: Any) -> Any:
        if isinstance(item, dict):
            return color_order(item["order"])
        if isinstance(item, str) and "alphabet" not in details and not item.strip("0123456789 ,"):
            return Line(1, item).clue()
        return [item] if type(item) is int else item

    return Puzzle(map(clue, fields["rows"]), map(clue, fields["columns"]), **details)


def write(puzzles: Sequence[Puzzle]) -> str:
    texts = list(map(_text, puzzles))
    return texts[0] + "\n" if len(texts) == 1 else "[\n" + ",\n".join(texts) + "\n]\n"


def _clue(clue: Clue) -> Any:
    return clue if isinstance(clue, str) else [n if c == BLACK else [n, c] for n, c in clue]


def _text(puzzle: Puzzle) -> str:
    fields: dict[str, Any] = {"format": "nonogram", "version": VERSION}
    fields |= {key: value for key in _DETAILS if (value := getattr(puzzle, key))}
    fields |= {"rows": [*map(_clue, puzzle.rows)], "columns": [*map(_clue, puzzle.columns)]}
    if puzzle.background == WHITE:
        del fields["background"]
    if not puzzle.has_patterns and puzzle.alphabet == "." + "".join(puzzle.colors):
        del fields["alphabet"]
        if puzzle.colors == {BLACK: "#000000"}:
            del fields["colors"]

    def dump(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False)

    def field(key: str, value: Any) -> str:
        if not isinstance(value, (list, tuple)):
            return f'  "{key}": {dump(value)}'
        return f'  "{key}": [\n' + ",\n".join(f"    {dump(item)}" for item in value) + "\n  ]"

    return "{\n" + ",\n".join(field(key, value) for key, value in fields.items()) + "\n}"
