"""Find a text's format by its content, helped by its file's name."""

from collections.abc import Iterator
from itertools import chain

from nonogram.errors import PuzzleError
from nonogram.files.registry import FORMATS, Format
from nonogram.formats.parts.text import Finding, Note
from nonogram.puzzle import Puzzle
from nonogram.rules import is_plausible

_LISTS = FORMATS["lists"]


def read_as(chosen: Format, content: str | bytes) -> Iterator[Finding]:
    """An error that ends the reading is its last finding."""
    try:
        yield from chosen.module.read(content)
    except PuzzleError as error:
        yield error


def _makes_sense(found: Finding | None) -> bool:
    return isinstance(found, Puzzle) and is_plausible(found)


def recognised(text: str, named: Format | None) -> Iterator[Finding]:
    """Pasted lists can bear the sign of a stricter format, so they are tried where that fails."""
    signed = _by_sign(text, named)
    chosen = signed or (named if named and named.name_tells else None)
    if chosen is None:
        return _by_trial(text, named)
    found = read_as(chosen, text)
    first = next(found, None)
    is_sure = signed is named and chosen.name != "json"
    if not (_makes_sense(first) or is_sure or chosen.is_picture or _states_its_format(text)):
        pasted = list(read_as(_LISTS, text))
        # Lists with a slip in them are still better than a failure to read something else.
        is_better = isinstance(first, PuzzleError) and named is None and chosen.name != "json"
        if pasted and (_makes_sense(pasted[0]) or (is_better and isinstance(pasted[0], Puzzle))):
            return iter(pasted)
    return chain([] if first is None else [first], found)


def _states_its_format(text: str) -> bool:
    return text.lstrip().startswith("<") or '"format"' in text


def _by_sign(text: str, named: Format | None) -> Format | None:
    for each in [*filter(None, [named]), *FORMATS.values()]:
        if named and each.name in getattr(named.module, "LOOKALIKES", ()):
            continue
        if hasattr(each.module, "recognise") and each.module.recognise(text):
            return each
    return None


def _by_trial(text: str, named: Format | None) -> Iterator[Finding]:
    """The formats with no sure sign are told apart by which of them fits."""
    fitting: dict[Format, list[Finding]] = {}
    for each in (each for each in FORMATS.values() if hasattr(each.module, "is_likely")):
        found = list(read_as(each, text))
        puzzles = [entry for entry in found if isinstance(entry, Puzzle)]
        if puzzles and each.module.is_likely(text, puzzles):
            fitting[each] = found
    sensible = {each: found for each, found in fitting.items() if _makes_sense(found[0])}
    if all(each.is_picture for each in sensible):  # any 1s and spaces are a picture
        pasted = list(read_as(_LISTS, text))
        if any(map(_makes_sense, pasted)) or (not fitting and _got_far(pasted)):
            return iter(pasted)
    if named and not sensible and _got_far(found := list(read_as(named, text))):
        return iter(found)
    fitting = {named: sensible[named]} if named in sensible else sensible or fitting
    if len(fitting) > 1:
        names = " and as ".join(each.name for each in fitting)
        raise PuzzleError(f"the file is ambiguous: it reads as {names}. Give --format")
    if not fitting:
        if named:
            return read_as(named, text)
        raise PuzzleError(f"the format is not recognised. Give --format: {', '.join(FORMATS)}")
    chosen, found = fitting.popitem()
    if hasattr(chosen.module, "ASSUMES") and isinstance(puzzle := found[0], Puzzle):
        if puzzle.width == puzzle.height and puzzle.rows != puzzle.columns:
            found.append(Note(f"it is square, so it is assumed that {chosen.module.ASSUMES}"))
    return iter(found)


def _got_far(found: list[Finding]) -> bool:
    """Whether a reading gave a puzzle, or got far enough for an error to have a place."""
    return any(isinstance(each, Puzzle) or str(each).startswith("line ") for each in found)
