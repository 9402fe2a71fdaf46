"""`.non`, and `.nonpack`, which holds several between lines of `====`."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from html import escape, unescape
from itertools import chain

import thompson
from nonogram.clues import BLACK, BLANK, UNKNOWN, Block, Clue
from nonogram.errors import PuzzleError
from nonogram.formats.parts.choice import check_nothing_lost
from nonogram.formats.parts.colors import colored_puzzle, is_plain_black, letters
from nonogram.formats.parts.text import (
    Finding,
    Line,
    attempts,
    blocks_of,
    cut,
    is_comment,
    lines_left_out,
    may_be_mistyped_clue,
    numbered,
    split_at,
    stretches,
    take,
    with_controls_as,
)
from nonogram.palette import INK, WHITE, rgb, spare_color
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
_SIZES = {"rows": "height", "columns": "width"}
_KEYS = {*_CREDITS, *_SIZES, *_SIZES.values(), "goal", "saved", "background"}
_KEYS_WITH_LINES = {*_SIZES, "goal", "saved"}
_DIVIDER = "===="
_KEYWORD = r'"?([A-Za-z]{2,}(?:[_-]\w+)*)"?[\s:=,;]*(.*)'
_NAMED_COLOR = r"(?i)^colou?r\s+(\w\w+)\s"
_STRAY = r'[^\w#%/,;"?].*[^\W\d]{2}.*|[^\w\s#%/,;"?]{2,}'  # such as -- end --
_UNKNOWN_LETTER = r"[^\W\d_](?:\s.*)?"  # a keyword of one letter


def recognise(text: str) -> bool:
    section = r'(?:rows|columns)[ \t:,;"]*\d*[ \t,;"]*(?:#.*)?$|goal\W+[01]|goal +"\w+[^:]*$'
    return bool(thompson.search(rf'(?im)^[ \t"]*(?:{section})', text))


def read(text: str) -> Iterator[Finding]:
    parts = stretches(text, r"(?m)^[^\S\n]*====.*(?:\s*====.*)*")
    filled = thompson.compile(r"(?m)^[^\S\n]*(?!====|//)[^\s#%]")
    return attempts(_puzzle, (part for part in parts if filled.search(part.text)))


def _unquoted(value: str) -> str:
    if len(value) > 1 and value[0] + value[-1] in ('""', "“”"):
        value = value[1:-1]
    # A bare ampersand is only an ampersand.
    return thompson.sub(r"&#(\d{1,3});|&#?\w{1,10};", _character, value)


def _character(entity: thompson.Match[str]) -> str:
    is_control = entity[1] and (int(entity[1]) < 32 or entity[1] == "127")  # `unescape` drops those
    return chr(int(entity[1])) if is_control else unescape(entity[0])


def _puzzle(text: Line) -> list[Finding]:
    lines = numbered(text.text, text.number)
    fields: dict[str, tuple[Line, str, list[Line]]] = {}
    palette = {BLACK: (BLACK, INK)}
    keyword = thompson.compile(_KEYWORD)
    unused = [line for line in lines if thompson.fullmatch(_STRAY, line.text)]
    lines = [line for line in lines if not thompson.fullmatch(_STRAY, line.text)] or lines
    names = {word for x in lines for word in thompson.findall(_NAMED_COLOR, x.text)}

    def starts_section(text: str) -> bool:
        if thompson.fullmatch(_UNKNOWN_LETTER, text):
            return True
        return bool(keyword.match(text)) and text.split()[0] not in names

    before, *sections = split_at(lines, starts_section)
    unused += before
    last = ""
    for line, *body in sections:
        key, value = next(iter(keyword.findall(line.text)), ("", ""))
        key = _SPELLINGS.get(key.lower(), key.lower())
        if key == "color":
            palette |= _color(line, value)
        elif key in _SIZES and key in fields and not any(x.words() for x in fields[key][2]):
            fields.setdefault(_SIZES[key], fields[key])  # the first one only gave the size
            fields[key] = (line, value, body)
        elif key in fields and key in (*_SIZES, *_SIZES.values()):
            raise line.error(f"{key!r} is given twice; separate puzzles with a line of ====")
        elif key not in _KEYS and last in _SIZES and _is_short(fields, last):
            fields[last][2].extend(body)
            unused.append(line)
            continue
        else:
            unused += [fields[key][0]] if key in fields and key in _KEYS else []
            fields[key] = (line, value, body)
        if key not in (*_KEYS, "color"):
            unused.append(line)
        if key not in _KEYS_WITH_LINES:
            unused += body
        last = key
    # Declarations are optional. But a letter in only one section is a typing slip.
    rows, columns = (
        _color_letters(fields[k][2]) if k in fields else set() for k in ("rows", "columns")
    )
    for letter in sorted(rows & columns):
        if letter not in palette and letter.swapcase() not in palette:
            palette[letter] = (letter, spare_color(letter, len(palette)))
    puzzle = _assemble(fields, palette, lines[-1])
    unused = sorted(line for line in unused if line.words() and not line.text.startswith(_DIVIDER))
    check_nothing_lost(puzzle, filter(may_be_mistyped_clue, unused))
    return [puzzle, *lines_left_out(unused)]


def _color(line: Line, value: str) -> dict[str, tuple[str, str]]:
    """`color r #ff0000`, or Nonny's `color red ff0000 r`."""
    words = value.replace(",", " ").replace(";", " ").split()
    if len(words) < 2 or words[0].isdecimal() or words[0] in (BLANK, UNKNOWN):
        raise line.error("a colour is declared like: color r #ff0000")
    name = words[0]
    symbol = words[0] if len(words[0]) == 1 else "".join(words[2:3])
    try:
        color = rgb(words[1])
    except PuzzleError as error:
        raise line.error(error) from None
    return {} if (name, color) == ("black", INK) else {name: (symbol, color)}


def _is_short(fields: dict[str, tuple[Line, str, list[Line]]], section: str) -> bool:
    """Whether a section of clues still lacks some, so that it goes on after an unknown line."""
    size = fields.get(_SIZES[section], fields[section])[1][:9]
    return size.isdecimal() and sum(bool(x.words()) for x in fields[section][2]) < int(size)


def _clue(line: Line, palette: dict[str, tuple[str, str]]) -> list[Block]:
    """A colour's name holds until the next one. A mark that is no colour is ignored."""
    blocks = []
    held = BLACK
    for word in line.words():
        if len(word) > 1 and not word[0].isdecimal() and (word in palette or word == "black"):
            held = word if word in palette else BLACK
            continue
        if word[:-1].isdecimal() and not word[-1].isalnum() and word[-1] not in palette:
            word = word[:-1]
        for length, color in Line(line.number, word).clue(palette):
            blocks.append(Block(length, held if color == BLACK else color))
    return blocks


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
            if not found:
                raise line.error(f"expected the {section} after this line, found no clue")
            clues[section] = [
                each.clue(palette) if each.is_numbers() else _clue(each, palette) for each in found
            ]
            sizes[section] = len(found)
        elif "goal" not in fields or section not in sizes or clues:
            raise last.error(f"the puzzle ends without a {section!r} section")
    cells = str.maketrans({"0": BLANK, "1": BLACK, " ": None, "\t": None, '"': None, ",": None})
    grids = {}
    for name in ("goal", "saved"):
        if name in fields:
            line, value, body = fields[name]
            digits = value + "".join(x.text for x in body if not is_comment(x.text))
            drawn = digits.translate(cells)
            filled = dict.fromkeys(map(ord, set(drawn) - {*palette, BLANK, UNKNOWN}), BLACK)
            try:
                grids[name] = cut(drawn.translate(filled), sizes["columns"], sizes["rows"])
            except PuzzleError as error:
                raise line.error(f"{name}: {error}") from None
    credits = {name: _unquoted(fields[key][1]) for key, name in _CREDITS.items() if key in fields}
    with suppress(KeyError, PuzzleError):  # another program may mean something else by it
        credits["background"] = rgb(_unquoted(fields["background"][1]))
    return colored_puzzle(clues.get("rows"), clues.get("columns"), palette, grids, **credits)


def _color_letters(body: list[Line]) -> set[str]:
    words = set(chain.from_iterable(line.words() for line in body))
    return {word[-1] for word in words if word[-1].isalpha() and word[:-1].isdecimal()}


def write(puzzles: Sequence[Puzzle]) -> str:
    return f"{_DIVIDER}\n".join(map(_text, puzzles))


def _text(puzzle: Puzzle) -> str:
    names = {c: "" if is_plain_black(puzzle, c) else name for c, name in letters(puzzle).items()}

    def section(clues: Sequence[Clue]) -> list[str]:
        return [",".join(f"{n}{names[c]}" for n, c in clue) or "0" for clue in blocks_of(clues)]

    lines = []
    for key, name in _CREDITS.items():
        if text := escape(getattr(puzzle, name), quote=False).replace('"', "&quot;"):
            lines.append(f'{key} "' + with_controls_as("&#{};", text) + '"')
    lines += [f"color {name} {puzzle.colors[c]}" for c, name in names.items() if name]
    lines += [f"background {puzzle.background}"] * (puzzle.background != WHITE)
    lines += [f"width {puzzle.width}", f"height {puzzle.height}"]
    lines += ["", "rows", *section(puzzle.rows), "", "columns", *section(puzzle.columns)]
    digits = {c: name or "1" for c, name in names.items()} | {BLANK: "0", UNKNOWN: UNKNOWN}
    for name, grid in (("goal", puzzle.goal), ("saved", puzzle.saved)):
        if grid:
            lines += ["", f'{name} "{"".join(digits[cell] for row in grid for cell in row)}"']
    return "\n".join(lines) + "\n"
