"""Two lists of clues, in whatever spelling they were pasted. Nothing in them is evaluated."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import thompson
from nonogram.clues import BLACK
from nonogram.errors import PuzzleError
from nonogram.formats.parts.colors import colored_puzzle, named_color
from nonogram.formats.parts.labels import meaning
from nonogram.formats.parts.text import Finding, Line, Note, blocks_of, ignored_grid
from nonogram.formats.parts.typed import CUTS, clues_in, inner_lists
from nonogram.palette import INK
from nonogram.puzzle import CREDITS, Puzzle
from nonogram.rules import is_plausible

Palette = dict[str, tuple[str, str]]
_MOST_CHARACTERS = 8 * 2**20
_WORD = r"[^\W\d]\w*"
_PHRASE = rf"{_WORD}(?:(?:[ \t]+|[-.'’]|, (?=[a-z]+ to )){_WORD})*"
_LABEL = (
    rf"""(?<![\w?])(?:\[(?P<heading>{_PHRASE})\]|(?P<q>["'])?(?P<name>{_PHRASE})(?(q)["']))"""
    r"(?:\[\d*\])*(?: *\([^\d()=\n]+\))?(?P<index> *#?\d{1,4}(?= *:))?(?P<colon>[ \t]*[:=])?"
)
_COLOR = r"""(?m)^[ \t"']*(\w+)[ \t]*=[ \t]*\(([^()\n]*)\)[ \t]*([^\s"',]?).*"""
_SIZE = r"\s*(\d{1,4})(?: *[xX×] *|[\s,]+)(\d{1,4})[ \t,;]*(?:\n|\Z)"


class Section(NamedTuple):
    kind: str | None  # as `meaning` gives it
    label: str
    body: Line
    is_one_clue: bool = False


def read(text: str) -> Iterator[Finding]:
    if len(text) > _MOST_CHARACTERS:
        raise PuzzleError(f"lists of clues are limited to {_MOST_CHARACTERS:,} characters")
    palette: Palette = {}
    if is_ini := bool(thompson.search(r"(?im)^\s*\[(?:clues|colou?rs)\]", text)):
        text = thompson.sub(_COLOR, lambda found: _declare(palette, found), text)
        text = thompson.sub(r"""(?m)[#;].*|["']|^\s*defs\s*=\s*\[|^[ \t]*\][ \t]*$""", "", text)
    text = thompson.sub(r"(?s)/\*.*?\*/", lambda found: "\n" * found[0].count("\n"), text)
    text = thompson.sub(
        r"(?m)^[ \t]*([-=#*_~])\1*[ \t]*$", "", text.replace("**", "")
    )  # a rule between the lists
    text = thompson.sub(r"(?im)^#+ (?=(?:row|column)\w*(?: \w+)?:?$)", "", text)  # a heading
    text = thompson.sub(r"(?m)(?:(?<!:)//|(?<![\w\"'])#|^[ \t]*%).*", " ;", text)
    number = 1
    for part in thompson.split(r"(?m)^(?=GRID\b)", text):
        title = thompson.match(r"GRID\b(.*)", part)
        body = Line(number, part[title.end() :] if title else part)
        number += part.count("\n")
        for sections in _puzzles(_sections(body)) if thompson.search(r"\d", body.text) else ():
            try:
                yield from _puzzle(sections, palette, is_ini, title[1].strip() if title else "")
            except PuzzleError as error:
                yield error


def _declare(palette: Palette, found: thompson.Match[str]) -> str:
    try:
        value = named_color(found[2], web=True)
    except PuzzleError as error:
        raise Line(found.string.count("\n", 0, found.start()) + 1, "").error(error) from None
    palette[found[1]] = (found[1] if len(found[1]) == 1 else found[3], value)
    return ""


def _sections(text: Line) -> list[Section]:
    """Each label with the text up to the next one. The first section has no label."""
    sections: list[Section] = []
    kind: str | None = None
    label = ""
    numbered = False
    number = text.number
    pieces = []
    at = 0
    for found in thompson.finditer(_LABEL, text.text):
        name = found["heading"] or found["name"]
        introduces = bool(found["colon"] or found["heading"])
        new = meaning(name, introduces)
        between = text.text[at : found.start()]
        if not introduces:
            before = text.text[max(found.start() - 8, 0) : found.start()].rpartition("\n")[2]
            if new == "":  # such as `np.array`
                pieces.append(between)
                at = found.end()
                continue
            if before.strip(" \t*-") and (new is None or len(name) == 1 or kind is None):
                continue  # a word inside a line belongs to that line
        body = "".join([*pieces, between])
        sections.append(Section(kind, label, Line(number, body), numbered))
        kind = new
        label = name
        number = number + body.count("\n")
        numbered = bool(found["index"] or (found["colon"] and name[-1].isdigit()))
        pieces = []
        at = found.end()
    body = "".join([*pieces, text.text[at:]])
    return [*sections, Section(kind, label, Line(number, body), numbered)]


def _puzzles(sections: list[Section]) -> Iterator[list[Section]]:
    """A new puzzle starts where both lists have been given, and one comes again."""
    current: list[Section] = []
    seen: set[str | None] = set()
    for section in sections:
        if section.kind in ("rows", "columns") and not section.is_one_clue:
            if len(seen) == 2:
                yield current
                current = []
                seen = set()
            if not section.body.text.strip(' \t\n,;"').isdecimal():  # that may be a size
                seen.add(section.kind)
        current.append(section)
    yield current


def _puzzle(sections: list[Section], palette: Palette, is_ini: bool, title: str) -> list[Finding]:
    found: dict[str, list[Section]] = {}
    for section in sections:
        found.setdefault(section.kind or "", []).append(section)
    others = found.get("", [])
    notes = []
    counts = {"rows": _size(found, "height", "rows"), "columns": _size(found, "width", "columns")}
    if "rows" in found and "columns" in found:
        lists = [_joined(found["rows"]), _joined(found["columns"])]
        notes = [ignored_grid(s.label) for s in others if len(_cells(s.body)) >= 4 and s.label]
    elif given := [kind for kind in counts if kind in found and _cells(found[kind][0].body)]:
        (present,) = given
        missing = "columns" if present == "rows" else "rows"
        raise found[present][0].body.error(f"there are {present} here, but no {missing}")
    else:
        lists = _unlabelled(others)
        notes = [Note("the lists have no known labels, so the first is taken as the rows")]
    credits: dict[str, Any] = {"title": title}
    for section in others:
        if (name := {"name": "title"}.get(section.label.lower(), section.label.lower())) in CREDITS:
            credits[name] = section.body.text.partition("\n")[0].strip(" \t,;\"'{}")
    cuts = ("every",) if is_ini else CUTS
    return [*from_lists(lists, cuts, palette, [*counts.values()], **credits), *notes]


def _cells(body: Line) -> list[str]:
    """The cells of what looks like a grid."""
    is_grid = thompson.fullmatch(r"""[-\d\s,;\[\](){}"'.?]*""", body.text)
    return thompson.findall(r"\d+", body.text) if is_grid else []


def _size(found: dict[str, list[Section]], size: str, kind: str) -> int | None:
    """`height = 5`, or a lone `rows: 5` before the rows themselves."""
    lists = found.get(kind, [])
    if len(lists) > 1 and not lists[0].is_one_clue and len(_cells(lists[0].body)) == 1:
        found.setdefault(size, []).append(lists.pop(0))
    for section in found.get(size, []):
        if len(numbers := _cells(section.body)) == 1:
            return section.body.size(numbers[0])
    return None


def _joined(sections: list[Section]) -> Line:
    if singles := [section.body for section in sections if section.is_one_clue]:
        clues = (thompson.sub(r"""[][(){}"']""", " ", body.text) for body in singles)
        return Line(singles[0].number, "[" + "".join(f"[{clue}]" for clue in clues) + "]")
    bodies = [section.body for section in sections if section.body.text.strip()]
    if len(bodies) > 1:
        raise bodies[1].error(f"the {sections[0].kind} are given twice")
    return (bodies or [sections[0].body])[0]


def _unlabelled(sections: list[Section]) -> list[Line]:
    """Two lists in brackets, two paragraphs or two lines, perhaps after the size."""
    bodies = [
        s.body for s in sections if _cells(Line(0, thompson.sub(r"[/|x×]", " ", s.body.text)))
    ]
    if len(bodies) == 1:
        (whole,) = bodies
        bodies = inner_lists(whole)
        for divider in (r"\n\s*\n", r"\n") if len(bodies) != 2 else ():
            bodies = _split(whole, divider)
            if len(bodies) == 3 and thompson.fullmatch(_SIZE, bodies[0].text):
                del bodies[0]
            if len(bodies) > 1:
                break
    used, present = (
        sum(len(thompson.findall(r"\d+", body.text)) for body in each)
        for each in (bodies, [section.body for section in sections])
    )
    if len(bodies) != 2 or 2 * used < present:  # or else they are stray numbers in other text
        raise PuzzleError("expected two lists of clues, the rows and the columns")
    return bodies


def _split(text: Line, divider: str) -> list[Line]:
    parts = []
    number = text.number
    for piece in thompson.split(f"({divider})", text.text):
        parts += [Line(number, piece)] * bool(piece.strip(" \t\n;"))
        number += piece.count("\n")
    return parts


def from_lists(
    lists: Sequence[Line],
    cuts: Sequence[str] = CUTS,
    palette: Palette | None = None,
    counts: Sequence[int | None] = (None, None),
    **credits: Any,
) -> tuple[Puzzle] | tuple[Puzzle, Note]:
    """The first way of cutting the rows and the columns that makes sense; else the usual way."""

    def reading(cut: str) -> Puzzle:
        clues = []
        for text, count, kind in zip(lists, counts, ("row", "column"), strict=True):
            clues.append(clues_in(text, cut, palette or None, count))
            if count not in (None, len(clues[-1])):
                raise text.error(f"expected {count} {kind} clues, found {len(clues[-1])}")
        if palette:
            return colored_puzzle(
                clues[0], clues[1], {BLACK: (BLACK, INK), **palette}, {}, **credits
            )
        return Puzzle(*clues, **credits)

    for cut in cuts:
        with suppress(PuzzleError):
            if is_plausible(puzzle := reading(cut)):
                how = "at spaces" if cut == "spaces" else "at every comma and line end"
                note = Note(f"the clues fit only when the lists are cut {how}")
                return (puzzle,) if cut == cuts[0] else (puzzle, note)
    return (reading(cuts[0]),)


def write(puzzles: Sequence[Puzzle]) -> str:
    return "\n".join(
        f"{name} = {[[block.length for block in clue] for clue in blocks_of(clues)]}\n"
        for puzzle in puzzles
        for name, clues in (("rows", puzzle.rows), ("columns", puzzle.columns))
    )
