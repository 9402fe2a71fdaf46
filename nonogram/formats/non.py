"""`.non`, and `.nonpack`, which holds several between lines of `====`."""

from collections.abc import Iterator, Sequence
from html import escape, unescape

import thompson
from nonogram.clues import BLACK, BLANK, UNKNOWN, Clue
from nonogram.errors import PuzzleError
from nonogram.formats.parts.colors import colored_puzzle, is_plain_black, letters
from nonogram.formats.parts.text import (
    Entry,
    Line,
    attempts,
    blocks_of,
    cut,
    is_comment,
    numbered,
    split_at,
    take,
)
from nonogram.palette import INK, rgb, spare_color
from nonogram.puzzle import Puzzle

_CREDITS = {
    "title": "title",
    "by": "author",
    "copyright": "copyright",
    "license": "license",
    "catalogue": "source",
    "description": "description",
}
_SPELLINGS = {"colour": "color", "cols": "columns", "licence": "license", "author": "by"}
_KEYWORD = r'"?([A-Za-z]{2,})"?[\s:=,;]*(.*)'


def recognise(text: str) -> bool:
    section = r'(?:rows|columns)[ \t\d:,;"]*(?:#.*)?$|goal\W+[01]'
    return bool(thompson.search(rf'(?im)^[ \t"]*(?:{section})', text))


def read(text: str) -> Iterator[Entry]:
    packs = split_at(numbered(text), lambda line: line.startswith("===="))
    parts = [pack[bool(number) :] for number, pack in enumerate(packs)]
    return attempts(
        _puzzle, (p for p in parts if any(x.text and not is_comment(x.text) for x in p))
    )


def _unquoted(value: str) -> str:
    if len(value) > 1 and value[0] + value[-1] in ('""', "“”"):
        value = value[1:-1]
    # A bare ampersand is only an ampersand.
    return thompson.sub(r"&#?\w{1,10};", lambda entity: unescape(entity[0]), value)


def _puzzle(lines: list[Line]) -> Puzzle:
    fields: dict[str, tuple[Line, str, list[Line]]] = {}
    palette = {BLACK: (BLACK, INK)}
    keyword = thompson.compile(_KEYWORD)
    _, *sections = split_at(lines, keyword.match)
    for line, *body in sections:
        key, value = keyword.findall(line.text)[0]
        key = _SPELLINGS.get(key.lower(), key.lower())
        if key == "color":
            words = value.replace(",", " ").replace(";", " ").split()
            if len(words) < 2 or len(words[0]) != 1 or not words[0].isalpha():
                raise line.error("a colour is declared like: color r #ff0000")
            try:
                palette[words[0]] = (words[0], rgb(words[1]))
            except PuzzleError as error:
                raise line.error(error) from None
        elif key in fields and key in ("rows", "columns", "width", "height"):
            raise line.error(f"{key!r} is given twice; separate puzzles with a line of ====")
        else:
            fields[key] = (line, value, body)
        if key not in ("rows", "columns", "goal", "saved") and any(x.is_numbers() for x in body):
            raise line.error(f"clues follow {line.text!r:.30}; expected 'rows' or 'columns'")
    # Declarations are optional. But a letter in only one section is a typing slip.
    rows, columns = (
        _color_letters(fields[k][2]) if k in fields else set() for k in ("rows", "columns")
    )
    for letter in sorted(rows & columns):
        if letter not in palette and letter.swapcase() not in palette:
            palette[letter] = (letter, spare_color(letter, len(palette)))
    return _assemble(fields, palette, lines[-1])


def _assemble(
    fields: dict[str, tuple[Line, str, list[Line]]], palette: dict[str, tuple[str, str]], last: Line
) -> Puzzle:
    sizes: dict[str, int] = {}
    for key, section in (("height", "rows"), ("width", "columns")):
        for name in (section, key):
            if name in fields:
                line, value, _ = fields[name]
                if (words := Line(line.number, value).words()) or name == key:
                    sizes[section] = line.size(words[0] if words else "")
    clues = {}
    for section in ("rows", "columns"):
        if section in fields:
            line, _, body = fields[section]
            found = take(body, sizes.get(section), section[:-1], line)
            clues[section] = [each.clue(palette) for each in found]
            sizes[section] = len(found)
        elif "goal" not in fields or section not in sizes or clues:
            raise last.error(f"the puzzle ends without a {section!r} section")
    cells = str.maketrans({"0": BLANK, "1": BLACK, " ": None, "\t": None, '"': None, ",": None})
    grids = {}
    for name in ("goal", "saved"):
        if name in fields:
            line, value, body = fields[name]
            digits = value + "".join(x.text for x in body if not is_comment(x.text))
            try:
                grids[name] = cut(digits.translate(cells), sizes["columns"], sizes["rows"])
            except PuzzleError as error:
                raise line.error(f"{name}: {error}") from None
    credits = {name: _unquoted(fields[key][1]) for key, name in _CREDITS.items() if key in fields}
    return colored_puzzle(clues.get("rows"), clues.get("columns"), palette, grids, **credits)


def _color_letters(body: list[Line]) -> set[str]:
    words = (word for line in body for word in line.words())
    return {word[-1] for word in words if word[-1].isalpha() and word[:-1].isdecimal()}


def write(puzzles: Sequence[Puzzle]) -> str:
    return "====\n".join(map(_text, puzzles))


def _text(puzzle: Puzzle) -> str:
    names = {c: "" if is_plain_black(puzzle, c) else name for c, name in letters(puzzle).items()}

    def section(clues: Sequence[Clue]) -> list[str]:
        return [",".join(f"{n}{names[c]}" for n, c in clue) or "0" for clue in blocks_of(clues)]

    lines = []
    for key, name in _CREDITS.items():
        if text := escape(getattr(puzzle, name), quote=False).replace('"', "&quot;"):
            lines.append(f'{key} "' + text.replace("\n", "&#10;").replace("\r", "&#13;") + '"')
    lines += [f"color {name} {puzzle.colors[c]}" for c, name in names.items() if name]
    lines += [f"width {puzzle.width}", f"height {puzzle.height}"]
    lines += ["", "rows", *section(puzzle.rows), "", "columns", *section(puzzle.columns)]
    digits = {c: name or "1" for c, name in names.items()} | {BLANK: "0", UNKNOWN: UNKNOWN}
    for name, grid in (("goal", puzzle.goal), ("saved", puzzle.saved)):
        if grid:
            lines += ["", f'{name} "{"".join(digits[cell] for row in grid for cell in row)}"']
    return "\n".join(lines) + "\n"
