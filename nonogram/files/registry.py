"""The formats, and what each can hold."""

import os
from importlib import import_module
from typing import Any, NamedTuple

from nonogram.errors import PuzzleError


class Format(NamedTuple):
    """Its module has `read` and `write`, and says how its files are known when nothing names it.

    recognise(text)   the text has a sign of the format
    is_likely(text)   the format has no sign, and the text is believable as one of its files
    """

    name: str
    module_name: str
    extensions: str
    holds: str
    is_picture: bool = False  # it stores a solution instead of clues
    magic: tuple[bytes, ...] = ()  # a file that starts with one of these is read as bytes
    is_text: bool = True  # whether any other file can be read, as text
    name_tells: bool = True  # whether a file with its extension is surely in this format

    @property
    def module(self) -> Any:
        module = import_module(f"nonogram.formats.{self.module_name}")
        return getattr(module, self.name.upper(), module)  # a module may hold several dialects


# In the order in which their signs are looked for.
FORMATS = {
    each.name: each
    for each in (
        Format("json", "native", ".json", "colours blots patterns givens credits several"),
        Format("freenono", "freenono", ".nonogram", "several", True, name_tells=False),
        Format("xml", "webpbn", ".xml .pbn .xpbn", "colours blots credits several"),
        Format("pbm", "pbm", ".pbm", "credits", True, tuple(b"P4%c" % c for c in b"\n\r\t #")),
        Format("griddler", "griddler", ".sgriddler .griddler", "", name_tells=False),
        Format("pattern-save", "tatham_save", ".sav", "givens", name_tells=False),
        Format("pattern", "tatham", "", "givens several"),
        Format("puzzlink", "puzzlink", "", "blots several"),
        Format("dzn", "dzn", ".dzn", "credits"),
        Format("non", "non", ".non .nonpack", "colours credits several"),
        Format("tournament", "tournament", "", "several"),
        Format("g", "olsak", ".g", "colours credits"),
        Format("mk", "bare", ".mk", ""),
        Format("nin", "bare", ".nin", ""),
        Format("cwd", "bare", ".cwd", ""),
        Format("rosetta", "rosetta", ".rosetta", "several"),
        Format("csv", "sheet", ".csv", "", name_tells=False),
        Format("lists", "lists", "", "several"),
        Format("art", "art", ".art", "colours", True),
        Format("png", "png", ".png", "colours credits", True, (b"\x89PNG",), False),
        Format("tournament-solution", "tournament_solution", "", "several", True),
    )
}


def by_name(name: str) -> Format:
    wanted = name.lower().removeprefix(".")
    found = FORMATS.get(wanted) or by_extension(f"file.{wanted}")
    if found is None:
        raise PuzzleError(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")
    return found


def by_extension(path: str) -> Format | None:
    suffix = os.path.splitext(path)[1].lower()
    return next((each for each in FORMATS.values() if suffix in each.extensions.split()), None)
