r"""`\p{...}`: Unicode properties, spelled and answered as in the `regex` module.

General categories come from the running interpreter, and the rest from `properties.txt`.
"""

import os
import unicodedata
from functools import cache, lru_cache
from itertools import accumulate, groupby

from thompson.syntax.casefold import folded
from thompson.syntax.charset import LAST_CODE, complement, merged
from thompson.syntax.flags import IGNORECASE, UNICODE
from thompson.syntax.reader import Reader

Ranges = tuple[tuple[int, int], ...]

# It is read now, since by its first use a program may have mocked `open` or lost the right to read.
with open(os.path.join(os.path.dirname(__file__), "properties.txt"), "rb") as _file:
    _TABLE_FILE = _file.read()

_KINDS = {
    "GENERALCATEGORY": "GC",
    "SCRIPT": "SC",
    "SCRIPTEXTENSIONS": "SCX",
    "BLOCK": "BLK",
    "GRAPHEMECLUSTERBREAK": "GCB",
    "INDICCONJUNCTBREAK": "INCB",
}
_TRUTHS = dict.fromkeys(["Y", "YES", "T", "TRUE"], True) | dict.fromkeys(
    ["N", "NO", "F", "FALSE"], False
)
_ANY_CASE = {
    "UPPERCASELETTER": "LC",
    "LOWERCASELETTER": "LC",
    "TITLECASELETTER": "LC",
    "UPPERCASE": "CASED",
    "LOWERCASE": "CASED",
}


def read_property(reader: Reader, start: int, flags: int, in_class: bool) -> Ranges:
    r"""The members of the property at `start`, whose `\p` or `\P` has been read."""
    escape = reader.text[start : start + 2]
    name = reader.name("}", "property name") if reader.take("{") else reader.run("CLMNPSZ", 1)
    if not name:
        raise reader.error(f"bad escape {escape}", start)
    wanted = (escape == "\\p") != name.startswith("^")
    ranges = _members(name.removeprefix("^"), wanted, flags & (IGNORECASE | UNICODE), in_class)
    if ranges is None:
        raise reader.error(f"unknown property {name!r}", start)
    return ranges


@lru_cache(maxsize=256)
def _members(name: str, wanted: bool, flags: int, in_class: bool) -> Ranges | None:
    kind, _, value = name.upper().translate(str.maketrans(":", "=", " _-")).rpartition("=")
    if value in _TRUTHS and ("BINARY", kind) in _table():
        kind, value, wanted = "BINARY", kind, wanted == _TRUTHS[value]
    if (entry := _entry(_KINDS.get(kind, kind), value)) is None:
        return None
    names_a_case = entry[0][0] in _ANY_CASE
    if flags & IGNORECASE and names_a_case:
        entry = _entry("", _ANY_CASE[entry[0][0]]) or entry
    ranges = _ranges(*entry)
    if not flags & UNICODE:  # every other character then counts as unassigned
        others = [(128, LAST_CODE)] if ranges and ranges[-1][1] == LAST_CODE else []
        ranges = merged([(first, min(last, 127)) for first, last in ranges if first < 128] + others)
    if flags & IGNORECASE and in_class and not names_a_case:
        ranges = merged(folded(ranges, bool(flags & UNICODE)))
    return ranges if wanted else complement(ranges)


def _entry(kind: str, value: str) -> tuple[list[str], str] | None:
    keys = [(kind, value), ("SC", value)] if kind == "SCX" else [(kind, value)]
    if not kind:
        keys = [(each, value) for each in ("GC", "SC", "BLK", "BINARY")]
        prefixes = {"IS": ("BINARY", "SC"), "IN": ("BLK",)}.get(value[:2], ())
        keys += [(each, value[2:]) for each in prefixes]
    return next((_table()[key] for key in keys if key in _table()), None)


@cache
def _table() -> dict[tuple[str, str], tuple[list[str], str]]:
    """By kind and name: all the names, and the runs."""
    table: dict[tuple[str, str], tuple[list[str], str]] = {}
    for line in _TABLE_FILE.decode("ascii").splitlines():
        if not line.startswith("#"):
            words, _, runs = line.partition(":")
            kind, *names = words.split()
            table |= {(kind, name): (names, runs.strip()) for name in names}
    return table


def _ranges(names: list[str], runs: str) -> Ranges:
    if runs:
        edges = list(accumulate(int(run, 16) for run in runs.split()))
        return tuple((first, end - 1) for first, end in zip(edges[::2], edges[1::2], strict=True))
    if "ASSIGNED" in names:
        return complement(_ranges(["CN"], ""))
    short = ("LU", "LL", "LT") if "LC" in names else min(names, key=len)
    return merged(span for category, span in _categories() if category.startswith(short))


@cache
def _categories() -> list[tuple[str, tuple[int, int]]]:
    """Runs of code points with one category. Planes 4 to 13 are empty, and 15 and 16 private."""
    runs = [("CN", (0x40000, 0xDFFFF)), ("CN", (0xE1000, 0xEFFFF))]
    for plane in (0xF0000, 0x100000):
        runs += [("CO", (plane, plane + 0xFFFD)), ("CN", (plane + 0xFFFE, plane + 0xFFFF))]
    for first, end in ((0, 0x40000), (0xE0000, 0xE1000)):
        for category, run in groupby(map(unicodedata.category, map(chr, range(first, end)))):
            runs.append((category.upper(), (first, (first := first + len(list(run))) - 1)))
    return runs
