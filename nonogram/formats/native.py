"""Our JSON format, the only one that holds every kind of puzzle. docs/formats.md specifies it."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import thompson
from nonogram.alphabets import names_other_symbols
from nonogram.clues import BLACK, BLANK, UNKNOWN, AllOf, Clue, color_order
from nonogram.errors import PastLimit, PuzzleError
from nonogram.formats.parts.crossword import crossword
from nonogram.formats.parts.labels import doubts_about, meaning
from nonogram.formats.parts.text import Finding, Line, Note, left_out, with_controls_as
from nonogram.palette import WHITE, completed_colors
from nonogram.puzzle import CREDITS, MAX_SIZE, Puzzle
from nonogram.rules import as_rows

VERSION = 1
_DETAILS = (*CREDITS, "alphabet", "colors", "background", "givens", "goal", "saved")
_KEYS = {"format", "version", "rows", "columns", *_DETAILS}
_SPELLINGS = {"cols": "columns", "colours": "colors", "licence": "license"}
_QUICK_TO_PARSE = 2**20  # characters
_SHORTEST_OBJECT = 12  # characters, as in {"order":""}
_MOST_VALUES = 7 * MAX_SIZE**2  # commas and brackets: the largest puzzle has 3 for each block
_ITEM = r"[^][{},]*(?:\[(?:[^][]|\[[^][]*\])*\]|\{[^{}]*\})?\s*,"
_TOO_MANY = rf"\[(?:{_ITEM}){{{MAX_SIZE + 1}}}"
_TOO_MANY_CLUES = (
    rf'(?i)"(?:rows|columns|cols|patterns[xy])"\s*:\s*(?:\[(?:{_ITEM})*\s*)?{_TOO_MANY}'
)


def recognise(text: str) -> bool:
    return bool(thompson.match(r"\s*(?:(?://|#\s).*\s*)*(?:\[\s*)?\{", text))


def _check_size(text: str) -> None:
    """Refuse what is too large without parsing it, which would take seconds and gigabytes."""
    if len(text) <= _QUICK_TO_PARSE:
        return
    objects = text.count("{")
    values = text.count(",") + text.count("[")
    is_crowded = objects > len(text) // _SHORTEST_OBJECT or values > _MOST_VALUES * max(objects, 1)
    if is_crowded or thompson.search(_TOO_MANY_CLUES, text):
        raise PastLimit(f"a list in the JSON is past the size limit of {MAX_SIZE}")


def _documents(value: Any) -> Iterator[Any]:
    """One puzzle, a list of them, or packs that list them under "puzzles"."""
    for each in value if isinstance(value, list) else [value]:
        pack = each.get("puzzles") if isinstance(each, dict) else None
        is_pack = isinstance(pack, list) and all(isinstance(member, dict) for member in pack)
        yield from pack if pack and is_pack else [each]


def read(text: str) -> Iterator[Finding]:
    _check_size(text)
    text = thompson.sub(r"(?m)^[ \t]*(?://|#).*", "", text)
    if thompson.search(r",\s*[\]}]", text):
        text = thompson.sub(r'("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])', lambda x: x[1] or " ", text)
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise PuzzleError(f"line {error.lineno}, column {error.colno}: {error.msg}") from None
    except (ValueError, RecursionError):
        raise PuzzleError("the JSON is nested too deeply, or has a huge number") from None
    for each in _documents(document):
        try:
            fields = _fields(each)
            is_foreign = "patternsx" in fields or "patternsy" in fields
            puzzle = crossword(fields) if is_foreign else _puzzle(fields)
        except PuzzleError as error:
            yield error
            continue
        yield puzzle
        for key in (key for key in each if meaning(key) == "rows"):
            yield from doubts_about(key)
        used = ("name", "title", "alphabet", "patternsx", "patternsy") if is_foreign else _KEYS
        yield from _keys_left_out({k: v for k, v in fields.items() if k not in used}, each, puzzle)


def _keys_left_out(unused: dict[str, Any], document: dict[str, Any], puzzle: Puzzle) -> list[Note]:
    """A size that is right, or a key with nothing in it, leaves nothing out."""
    sizes = {"width": puzzle.width, "height": puzzle.height}
    as_written = {key.lower(): key for key in document}
    lost = {
        as_written.get(key, key): value
        for key, value in unused.items()
        if value not in (None, "", [], {}, sizes.get(meaning(key) or ""))
    }
    may_be_cells = any(isinstance(value, list) for value in lost.values())
    advice = "; given cells go under 'givens', as rows of text" if may_be_cells else ""
    return left_out([f"the key {key!r:.40}" for key in lost], advice)


def _fields(document: Any) -> dict[str, Any]:
    """The keys in our spelling. The clues may stand in an object of their own."""
    if not isinstance(document, dict):
        raise PuzzleError('a puzzle is an object with "rows" and "columns"')
    fields = {_SPELLINGS.get(key.lower(), key.lower()): value for key, value in document.items()}
    if fields.get("format") == "nonogram":
        return fields
    holders = [fields, *(each for each in document.values() if isinstance(each, dict))]
    for holder in holders:
        for key, value in list(document.items() if holder is fields else holder.items()):
            side = meaning(key) if isinstance(value, list) else None
            if side in ("rows", "columns") and not isinstance(fields.get(side), list):
                holder.pop(key.lower() if holder is fields else key, None)
                fields[side] = value
    return fields


def _flat(grid: Any) -> list[Any]:
    rows = grid if isinstance(grid, list) else [grid]
    return [cell for row in rows for cell in (row if isinstance(row, (list, str)) else [row])]


def _is_texts(clue: Any) -> bool:
    return isinstance(clue, list) and bool(clue) and all(isinstance(each, str) for each in clue)


def _content(fields: dict[str, Any]) -> list[str] | None:
    """Given cells, row by row: 1 is filled, -1 blank and 0 unknown."""
    cells = _flat(fields["content"])
    width = len(fields["columns"])
    if len(cells) != width * len(fields["rows"]) or any(cell not in (1, -1, 0) for cell in cells):
        return None
    del fields["content"]
    text = "".join({1: BLACK, -1: BLANK, 0: UNKNOWN}[cell] for cell in cells)
    return as_rows(text, width) if text.strip(UNKNOWN) else None


def _puzzle(fields: dict[str, Any]) -> Puzzle:
    if fields.get("format") == "nonogram":
        if fields.get("version") != VERSION:
            found = f"{fields.get('version')!r:.20}"
            raise PuzzleError(f"this release reads format version {VERSION}, not {found}")
        if strange := fields.keys() - _KEYS:
            raise PuzzleError(f"the key {min(strange)!r:.30} is not part of the format")
    for key in ("rows", "columns"):
        if not isinstance(fields.get(key), list):
            raise PuzzleError(f'the puzzle needs "{key}", a list of clues')
    details = {key: fields[key] for key in _DETAILS if fields.get(key) is not None}
    if "content" in fields and "givens" not in details:
        details["givens"] = _content(fields)
    clues = fields["rows"] + fields["columns"]
    texts = [text for clue in clues for text in (clue if _is_texts(clue) else [clue])]
    is_crossword = "alphabet" in details or (
        all(isinstance(clue, str) or _is_texts(clue) for clue in clues)
        and names_other_symbols([text for text in texts if text.strip("0123456789 ,")])
    )
    orders = [clue.get("order") for clue in clues if isinstance(clue, dict)]
    if not all(isinstance(order, str) for order in orders):
        raise PuzzleError('a clue that is an object must be like {"order": "rgb"}')
    if orders and len(orders) == len(clues) and "alphabet" not in details:
        details["alphabet"] = "".join(dict.fromkeys("".join(map(str, orders))))
        details.setdefault("colors", completed_colors(details["alphabet"].replace(".", ""), {}))

    def clue(item: Any) -> Any:
        if isinstance(item, dict):
            return color_order(item["order"])
        if _is_texts(item) and not is_crossword and "".join(item).isdecimal():
            item = " ".join(item)
        if isinstance(item, str) and not is_crossword and not item.strip("0123456789 ,"):
            return Line(1, item).clue()
        if _is_texts(item):
            return item[0] if len(item) == 1 else item
        return [item] if type(item) is int else item

    return Puzzle(map(clue, fields["rows"]), map(clue, fields["columns"]), **details)


def write(puzzles: Sequence[Puzzle]) -> str:
    texts = list(map(_text, puzzles))
    return texts[0] + "\n" if len(texts) == 1 else "[\n" + ",\n".join(texts) + "\n]\n"


def _clue(clue: Clue) -> Any:
    if isinstance(clue, tuple):
        return [n if c == BLACK else [n, c] for n, c in clue]
    return clue.patterns if isinstance(clue, AllOf) else clue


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
        return with_controls_as("\\u{:04x}", json.dumps(value, ensure_ascii=False))

    def field(key: str, value: Any) -> str:
        if not isinstance(value, (list, tuple)):
            return f'  "{key}": {dump(value)}'
        return f'  "{key}": [\n' + ",\n".join(f"    {dump(item)}" for item in value) + "\n  ]"

    return "{\n" + ",\n".join(field(key, value) for key, value in fields.items()) + "\n}"
