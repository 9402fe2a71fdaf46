"""Two lists of clues, in whatever spelling they were pasted. Nothing in them is evaluated."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

import thompson
from nonogram.errors import PuzzleError
from nonogram.formats.bare import NO_LABELS, inferred
from nonogram.formats.parts.choice import check_nothing_lost, chosen
from nonogram.formats.parts.colors import Palette, named_color
from nonogram.formats.parts.labels import doubts_about, meaning
from nonogram.formats.parts.layouts import Reading, clue_lists, pairings
from nonogram.formats.parts.patterns import pasted_patterns
from nonogram.formats.parts.text import (
    MOST_CHARACTERS,
    MOST_LINES,
    Finding,
    Line,
    Note,
    blocks_of,
    count_of_numbers,
    limited,
    lines_left_out,
    stretches,
)
from nonogram.formats.parts.typed import CUTS, clue_lines, in_numbered_order, inner_lists
from nonogram.puzzle import CREDITS, MAX_SIZE, Puzzle
from nonogram.rules import is_plausible

_GUESSED_CUTS = {
    "every": "the lists cut at every comma and line end",
    "spaces": "the lists cut at spaces",
}
_MOST_WORDS = 20_000  # for one puzzle
_MOST_NUMBERS = 2 * MAX_SIZE**2
_WORD = r"[^\W\d]\w*"
_PHRASE = rf"{_WORD}(?:(?:[ \t]+|[-.'’]|, (?=[a-z]+ to )){_WORD})*"
_LABEL = (
    rf"""(?<![\w?])(?:\[(?P<heading>{_PHRASE})\]|(?P<q>["'])?(?P<name>{_PHRASE})(?(q)["']))"""
    r"(?:\[\d*\])*(?: *\([^\d()=\n]+\))?(?P<index> *#?\d{1,4}(?= *:))?(?P<colon>[ \t]*[:=])?"
)
_COLOR = r"""(?m)^[ \t"']*(\w+)[ \t]*=[ \t]*\(([^()\n]*)\)[ \t]*([^\s"',]?).*"""
_PLAIN_LINES = (
    r"(?:[\d\s,;.]|-1\b)*\d[ \t,;]*\n\s*\d(?:[\d\s,;.]|-1\b)*"  # which `inferred` reads by itself
)
_SIZE = r"\s*\d{1,4}(?: *[xX×] *|[\s,]+)\d{1,4}[\s,;]*"


class Section(NamedTuple):
    kind: str | None  # as `meaning` gives it
    label: str
    body: Line
    place: int | None = None  # the 3 of `Row 3:`, which is then one clue
    sign: str = ""  # the colon or equals sign after the label

    @property
    def is_one_clue(self) -> bool:
        return self.place is not None


def read(text: str) -> Iterator[Finding]:
    if len(text) > MOST_CHARACTERS:
        raise Line(1, "").past_limit(
            f"lists of clues are past the limit of {MOST_CHARACTERS >> 20} MB"
        )
    if puzzle := pasted_patterns(text):
        yield puzzle
        return
    palette: Palette | None = None
    if thompson.search(r"(?im)^\s*\[(?:clues|colou?rs)\]", text):  # pynogram's
        colors: Palette = {}
        palette = colors
        text = thompson.sub(
            _COLOR, lambda found: _declare(colors, found), limited(Line(1, text)).text
        )
        text = thompson.sub(r"""(?m)[#;].*|["']|^\s*defs\s*=\s*\[|^[ \t]*\][ \t]*$""", "", text)
    for part in stretches(text, r"(?m)^GRID\b"):
        heading = thompson.match(r"GRID\b(.*)", part.text)
        title = heading[1].strip() if heading else ""
        body = Line(part.number, part.text[heading.end() :] if heading else part.text)
        plain = Line(body.number, _without_remarks(body.text))
        if not thompson.search(r"\d", plain.text):
            continue
        for sections in _puzzles(_sections(plain)):
            try:
                yield from _puzzle(sections, body, palette, title)
            except PuzzleError as error:
                yield error


def _without_remarks(text: str) -> str:
    """The same lines, without comments, rules and Markdown's emphasis."""
    text = thompson.sub(r"(?s)/\*.*?\*/", lambda x: "\n" * x[0].count("\n"), text, count=MOST_LINES)
    text = thompson.sub(r"(?m)^[ \t]*-[ \t]*$", "0", text)  # one dash is an empty clue
    text = thompson.sub(r"(?m)^[ \t]*(?:-+|=+|#+|\*+|_+|~+)[ \t]*$", "", text.replace("**", ""))
    text = thompson.sub(r"(?im)^#+ (?=(?:row|column)\w*(?: \w+)?:?$)", "", text)  # a heading
    return thompson.sub(r"(?m)(?:(?<!:)//|(?<![\w\"'])#|^[ \t]*%).*", " ;", text)


def _declare(palette: Palette, found: thompson.Match[str]) -> str:
    try:
        value = named_color(found[2], web=True)
    except PuzzleError as error:
        raise Line(found.string.count("\n", 0, found.start()) + 1, "").error(error) from None
    palette[found[1]] = (found[1] if len(found[1]) == 1 else found[3], value)
    return ""


def _sections(text: Line) -> Iterator[Section]:
    """Each label with the text up to the next one. The first section has no label."""
    kind: str | None = None
    label = ""
    place = None
    sign = ""
    number = text.number
    pieces = []
    at = 0
    words = 0  # since the last list
    for found in thompson.finditer(_LABEL, text.text):
        name = found["heading"] or found["name"]
        introduces = bool(found["colon"] or found["heading"])
        new = meaning(name, introduces)
        words = 0 if new in ("rows", "columns") else words + 1
        if words > _MOST_WORDS:
            raise Line(number, "").past_limit(
                f"the text is past the limit of {_MOST_WORDS:,} phrases"
            )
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
        yield Section(kind, label, Line(number, body), place, sign)
        kind = new
        sign = found["colon"] or ""
        label = name
        number = number + body.count("\n")
        digits = thompson.search(r"\d{1,4}$", found["index"] or name * bool(found["colon"]))
        place = int(digits[0]) if digits else None
        pieces = []
        at = found.end()
    body = "".join([*pieces, text.text[at:]])
    yield Section(kind, label, Line(number, body), place, sign)


def _puzzles(sections: Iterable[Section]) -> Iterator[list[Section]]:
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
        if len(current) > _MOST_WORDS:
            raise section.body.past_limit(f"the text is past the limit of {_MOST_WORDS:,} phrases")
    yield current


def _puzzle(
    sections: list[Section], whole: Line, palette: Palette | None, title: str
) -> list[Finding]:
    if sum(count_of_numbers(each.body.text) for each in sections) > _MOST_NUMBERS:
        raise sections[0].body.past_limit(
            f"there are more numbers than the limit of {_MOST_NUMBERS:,}"
        )
    found: dict[str, list[Section]] = {}
    for section in sections:
        found.setdefault(section.kind or "", []).append(section)
    others = found.get("", [])
    credits: dict[str, Any] = {"title": title}
    for section in others:
        if (name := {"name": "title"}.get(section.label.lower(), section.label.lower())) in CREDITS:
            credits[name] = section.body.text.partition("\n")[0].strip(" \t,;\"'{}")
    counts = [_size(found, "height", "rows"), _size(found, "width", "columns")]
    given = [found[kind][0] for kind in ("rows", "columns") if kind in found]
    if len(given) < 2:
        try:
            return inferred(whole, _unlabelled(sections, counts), **credits)
        except PuzzleError:
            for section in (section for section in given if _has_numbers(section.body)):
                missing = "columns" if section.kind == "rows" else "rows"
                raise section.body.error(
                    f"there are {section.kind} here, but no {missing}"
                ) from None
            raise
    lists = [_joined(found["rows"]), _joined(found["columns"])]
    start = min(section.body.number for section in given)
    later = (each for each in sections if each.body.number > start)
    suspects = [_first_line(each) for each in later if _may_be_clue(each)]
    for line in suspects if not all(body.text.strip() for body in lists) else ():
        raise line.error(f"expected a clue, found {line.text!r:.30}")
    puzzle, notes = from_lists(lists, palette, counts, **credits)
    if not is_plausible(puzzle):
        if any(body.text.strip().isdecimal() for body in lists):  # the labels may be the sizes'
            with suppress(PuzzleError):
                return inferred(whole, **credits)
    unknown = [each for each in others if each.label.lower() not in ("", "name", *CREDITS)]
    check_nothing_lost(puzzle, suspects)
    unused = {*suspects, *(_first_line(each) for each in unknown if _may_matter(each))}
    return [puzzle, *notes, *doubts_about(given[0].label), *lines_left_out(sorted(unused))]


def _first_line(section: Section) -> Line:
    text = section.label + section.sign + section.body.text.partition("\n")[0]
    return Line(section.body.number, text.strip())


def _may_matter(section: Section) -> bool:
    """Whether it has numbers, or is code that makes a list or changes one of the two."""
    body = section.body.text.lstrip()
    is_list = "=" in section.sign and body.startswith("[")
    owner, _, method = section.label.partition(".")
    is_change = method and body.startswith("(") and meaning(owner) in ("rows", "columns")
    return bool(is_list or is_change or _has_numbers(section.body))


def _may_be_clue(section: Section) -> bool:
    """Whether its label may be a wrong key, or a word that has cut a list short."""
    if section.sign or section.kind in ("rows", "columns"):
        return False
    return len(section.label) == 1 or (section.kind is None and _has_numbers(section.body))


def _has_numbers(body: Line) -> bool:
    """Whether it has some, and nothing else but punctuation."""
    between = r"""[-\s,;\[\](){}"'.?/|x×]"""
    return bool(thompson.fullmatch(rf"{between}*\d+\b(?:{between}|\d)*", body.text))


def _size(found: dict[str, list[Section]], size: str, kind: str) -> int | None:
    """`height = 5`, or a lone `rows: 5` before the rows themselves."""
    lists = found.get(kind, [])
    sizes = found.get(size, []) + lists[: len(lists) > 1 and not lists[0].is_one_clue]
    stated = [(each, thompson.fullmatch(r"\W*(\d+)\W*", each.body.text)) for each in sizes]
    found[kind] = [each for each in lists if not any(each is s and number for s, number in stated)]
    if not found[kind]:
        del found[kind]
    return next((each.body.size(number[1]) for each, number in stated if number), None)


def _joined(sections: list[Section]) -> Line:
    if numbered := [(each.place, each.body) for each in sections if each.place is not None]:
        singles = in_numbered_order(numbered)
        clues = (thompson.sub(r"""[][(){}"']""", " ", body.text) for body in singles)
        return Line(numbered[0][1].number, "[" + "".join(f"[{clue}]" for clue in clues) + "]")
    bodies = [section.body for section in sections if section.body.text.strip()]
    if len(bodies) > 1:
        raise bodies[1].error(f"the {sections[0].kind} are given twice")
    return (bodies or [sections[0].body])[0]


def _divided(whole: Line) -> list[Line]:
    """Its two lists in brackets, or else its first paragraphs or lines."""
    bodies = inner_lists(whole)
    if len(bodies) == 2:
        return bodies
    for divider in (r"\n\s*\n", r"\n"):
        parts = (Line(whole.number + n - 1, part) for n, part in stretches(whole.text, divider))
        bodies = list(islice((part for part in parts if part.text.strip(" \t\n;")), 4))
        if len(bodies) > 1:
            break
    return bodies


def _unlabelled(sections: list[Section], counts: Sequence[int | None]) -> list[Reading]:
    """The readings of two lists in brackets, two paragraphs or two lines, perhaps after a size."""
    bodies = [
        s.body for s in sections if s.kind not in ("width", "height") and _has_numbers(s.body)
    ]
    if len(bodies) == 1:
        bodies = _divided(bodies[0])
    if len(bodies) == 3 and thompson.fullmatch(_SIZE, bodies[0].text):
        del bodies[0]
    used = sum(len(body.text) for body in bodies)
    if len(bodies) != 2 or 2 * used < sum(len(s.body.text) for s in sections if not s.kind):
        return []  # or else they are stray numbers in other text
    has_plain_lines = all(thompson.fullmatch(_PLAIN_LINES, body.text) for body in bodies)
    readings = _readings(bodies, CUTS[has_plain_lines:], (None, None))
    return [each._replace(layout=NO_LABELS) for each in readings]


def _readings(
    lists: Sequence[Line], cuts: Sequence[str], counts: Sequence[int | None]
) -> Iterator[Reading]:
    for cut in cuts:
        guesses = () if cut == CUTS[0] or len(cuts) == 1 else (_GUESSED_CUTS[cut],)
        try:
            sides = [clue_lines(text, cut) for text in lists]
        except PuzzleError:
            if guesses:
                continue
            raise
        for reading in pairings(sides, counts):
            is_weak = bool(guesses) and all("\n" in text.text.strip() for text in lists)
            yield reading._replace(spellings=guesses + reading.spellings, is_weak=is_weak)


def from_lists(
    lists: Sequence[Line],
    palette: Palette | None = None,
    counts: Sequence[int | None] = (None, None),
    **credits: Any,
) -> tuple[Puzzle, list[Note]]:
    """The puzzle of a list of rows and a list of columns. A `palette` marks pynogram's files."""
    cuts = CUTS if palette is None else ("every",)
    readings = list(_readings(lists, cuts, counts))
    try:
        _, puzzle, notes = chosen(readings, palette or None, **credits)
    except PuzzleError:
        for text, count, kind in zip(lists, counts, ("row", "column"), strict=True):
            lines = clue_lines(text, cuts[0])
            if not list(clue_lists(lines, count)):
                found = sum(bool(line.text) for line in lines)
                raise text.error(f"expected {count or 'the'} {kind} clues, found {found}") from None
        raise
    return puzzle, notes


def write(puzzles: Sequence[Puzzle]) -> str:
    return "\n".join(
        f"{name} = {[[block.length for block in clue] for clue in blocks_of(clues)]}\n"
        for puzzle in puzzles
        for name, clues in (("rows", puzzle.rows), ("columns", puzzle.columns))
    )
