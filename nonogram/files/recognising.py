"""Find a text's format by its content, helped by its file's name."""

from collections.abc import Iterator
from enum import IntEnum, auto
from itertools import chain

from nonogram.errors import LineError, PastLimit, PuzzleError
from nonogram.files.registry import FORMATS, Format
from nonogram.formats.parts.text import MOST_CHARACTERS, Finding
from nonogram.puzzle import Puzzle
from nonogram.rules import is_plausible

# The formats that have no sign. Lists come before art, as any 1s and spaces are a picture.
_UNSIGNED = [FORMATS[name] for name in ("csv", "rosetta", "lists", "art")]


class Failure(IntEnum):
    """Why a format will not do. Of several, the user is told of the first in this order.

    A slip is a puzzle whose clues do not add up. A format is claimed by the file's name or by a
    sign in its text, and a sign alone may be there by chance.
    """

    SLIP_IN_CLAIMED = auto()
    ERROR_IN_NAMED = auto()
    SLIP_IN_LISTS = auto()
    ERROR_IN_SIGNED = auto()
    ERROR_IN_LISTS = auto()


def read_as(chosen: Format, content: str | bytes) -> Iterator[Finding]:
    """An error that ends the reading is its last finding."""
    try:
        yield from chosen.module.read(content)
    except PuzzleError as error:
        yield error


def recognised(text: str, named: Format | None) -> Iterator[Finding]:
    """The findings of the first likely format in which the clues add up; or else the best error."""
    failures: dict[Failure, Iterator[Finding]] = {}
    for each, is_claimed in _likely_formats(text, named):
        rest = read_as(each, text)
        first = next(rest, None)
        found = chain([] if first is None else [first], rest)
        if not is_claimed and each.name != "lists":  # nothing says that the text is meant for it
            if _adds_up(first) and each.module.is_likely(text):
                return found
        elif _adds_up(first) or isinstance(first, PastLimit):
            return found
        elif failure := _failure(first, is_claimed, is_named=bool(named) or each.name == "json"):
            failures[failure] = found
    if not failures:
        raise PuzzleError(f"the format is not recognised. Give --format: {', '.join(FORMATS)}")
    return failures[min(failures)]


def _adds_up(first: Finding | None) -> bool:
    return isinstance(first, Puzzle) and is_plausible(first)


def _failure(first: Finding | None, is_claimed: bool, is_named: bool) -> Failure | None:
    """None if the text has no lists at all."""
    if isinstance(first, Puzzle):
        return Failure.SLIP_IN_CLAIMED if is_claimed else Failure.SLIP_IN_LISTS
    if is_claimed:
        return Failure.ERROR_IN_NAMED if is_named else Failure.ERROR_IN_SIGNED
    return Failure.ERROR_IN_LISTS if isinstance(first, LineError) else None


def _likely_formats(text: str, named: Format | None) -> list[tuple[Format, bool]]:
    """Each with whether a sign in the text or the file's name claims it."""
    start = text[:MOST_CHARACTERS]
    signs = (
        each
        for each in filter(None, [named, *FORMATS.values()])
        if hasattr(each.module, "recognise") and each.module.recognise(start)
    )
    signed = next(signs, None)
    claimed = signed or (named if named and named.name_tells else None)
    if claimed is None:
        return [(each, each is named) for each in _UNSIGNED]
    is_sure = claimed.is_picture or start.lstrip().startswith("<") or '"format"' in start
    if is_sure or (signed is named and claimed.name != "json"):
        return [(claimed, True)]
    return [(claimed, True), (FORMATS["lists"], False)]  # pasted lists can bear any sign by chance
