r"""The members of a Unicode property, as in `\p{...}`. Names are spelled as in `regex`."""

import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import groupby

from thompson.syntax.casefold import fold_of, folded
from thompson.syntax.charset import (
    LAST_CODE,
    Ranges,
    complement,
    intersection,
    merged,
)
from thompson.syntax.dialects import Properties
from thompson.syntax.flags import IGNORECASE, UNICODE, WHOLLY_UNICODE
from thompson.syntax.table import Line, entry

_TRUTHS = dict.fromkeys(["Y", "YES", "T", "TRUE"], True) | dict.fromkeys(
    ["N", "NO", "F", "FALSE"], False
)
_ANY_CASE = {
    "UPPERCASELETTER": ("GC", "LC"),
    "LOWERCASELETTER": ("GC", "LC"),
    "TITLECASELETTER": ("GC", "LC"),
    "UPPERCASE": ("BINARY", "CASED"),
    "LOWERCASE": ("BINARY", "CASED"),
}
_LOOSELY = str.maketrans(":", "=", " _-")
_LAST_ASCII = 127
# Planes 4 to 13 are empty, 14 is nearly so, and 15 and 16 are private.
_USED_CODES = (range(0x40000), range(0xE0000, 0xE1000))
_PRIVATE_PLANES = ((0xF0000, 0xFFFFD), (0x100000, 0x10FFFD))


@lru_cache(maxsize=256)
def members(
    name: str, wanted: bool, flags: int, among_others: bool, source: Properties
) -> Ranges | None:
    """The characters that have the property, or that lack it. None if there is no such property.

    Case is ignored in another way if it stands in a class `among_others`.
    """
    ranges = None
    if source == "all of Python":
        ranges, wanted = _as_in_re(name, wanted, flags)
    if ranges is None:
        found, has_it = _entry(name)
        if found is None:
            return None
        wanted = wanted == has_it
        ranges = _of_entry(found, flags, among_others, source)
    return ranges if wanted else complement(ranges)


def names_a_case(name: str) -> bool:
    found, _ = _entry(name)
    return found is not None and found.names[0] in _ANY_CASE


def _entry(name: str) -> tuple[Line | None, bool]:
    """And whether the name stands for the entry's members, or for all other characters."""
    kind, _, value = name.upper().translate(_LOOSELY).rpartition("=")
    if kind:
        if value in _TRUTHS and (binary := entry("BINARY", kind)):
            return binary, _TRUTHS[value]
        if (several := entry("KIND", kind)) is None:
            return None, True
        kind = several.content.split()[0]
        found = entry(kind, _as_fraction(name) if kind == "NV" else value)
        return found or (entry("SC", value) if kind == "SCX" else None), True
    for kind in ("GC", "SC", "BLK", "BINARY"):
        if found := entry(kind, value):
            return found, True
    if several := entry("KIND", value):
        return _entry(several.content.replace(" ", "="))[0], False
    kinds = {"IS": ("BINARY", "SC"), "IN": ("BLK",)}.get(value[:2], ())
    return next(filter(None, [entry(kind, value[2:]) for kind in kinds]), None), True


def _as_fraction(name: str) -> str:
    """A numeric value as the table has it: `nv=0.5` is `1/2`."""
    value = name.replace(":", "=").rpartition("=")[2].replace(" ", "").upper()
    above, _, below = value.partition("/")
    try:
        number = float(above) / float(below or 1)
        denominator = next(each for each in range(1, 1000) if _is_whole(number * each))
    except (ValueError, ArithmeticError, StopIteration):
        return value
    return f"{round(number * denominator)}/{denominator}".removesuffix("/1")


def _is_whole(number: float) -> bool:
    return abs(number - round(number)) < 1e-4  # so that 0.33333 is a third, as in `regex`


def _of_entry(found: Line, flags: int, among_others: bool, source: Properties) -> Ranges:
    is_unicode = flags & UNICODE
    is_widened = flags & IGNORECASE and among_others
    if is_widened and source == "table":
        is_unicode = flags & WHOLLY_UNICODE
    elif flags & IGNORECASE and found.names[0] in _ANY_CASE:
        found = entry(*_ANY_CASE[found.names[0]]) or found
        is_widened = False
    ranges = _category(found.names) if found.kind == "GC" and source != "table" else found.ranges()
    if not is_unicode:  # every other character then counts as unassigned
        others = [(_LAST_ASCII + 1, LAST_CODE)] if ranges and ranges[-1][1] == LAST_CODE else []
        ranges = merged([*intersection(ranges, ((0, _LAST_ASCII),)), *others])
    return merged(folded(ranges, fold_of(flags))) if is_widened else ranges


def _category(names: list[str]) -> Ranges:
    """By the running interpreter."""
    if "ASSIGNED" in names:
        return complement(_category(["CN"]))
    short = ("LU", "LL", "LT") if "LC" in names else min(names, key=len)
    return merged(span for category, span in _categories() if category.startswith(short))


@cache
def _categories() -> list[tuple[str, tuple[int, int]]]:
    """Runs of code points with one category."""
    runs = [("CO", plane) for plane in _PRIVATE_PLANES]
    for codes in _USED_CODES:
        first = codes.start
        for category, run in groupby(map(unicodedata.category, map(chr, codes))):
            runs.append((category.upper(), (first, (first := first + len(list(run))) - 1)))
    return runs + [("CN", gap) for gap in complement(merged(span for _, span in runs))]


# From 3.16 on `re` has properties of its own. These are the ones that it tests by `str`'s methods.
_TESTS_OF_RE: dict[str, Callable[[str], bool]] = {
    "ALPHABETIC": str.isalpha,
    "ALPHANUMERIC": str.isalnum,
    "LOWERCASE": str.islower,
    "UPPERCASE": str.isupper,
    "NUMERIC": str.isnumeric,
    "PRINTABLE": str.isprintable,
    "CASED": lambda char: char.islower() or char.istitle(),
    "XIDSTART": lambda char: char.isidentifier() and char != "_",
    "XIDCONTINUE": lambda char: ("a" + char).isidentifier(),
    "BLANK": lambda char: char == "\t" or unicodedata.category(char) == "Zs",
    "WHITESPACE": str.isspace,
    "WORD": lambda char: char.isalnum() or char == "_",
    "DECIMALNUMBER": str.isdecimal,
}
_UNDER_ASCII_IN_RE = ("WHITESPACE", "WORD", "DECIMALNUMBER")  # the flag affects no others
_INVISIBLE_IN_RE = {"GRAPH": ("Z", "CC", "CS", "CN"), "PRINT": ("ZL", "ZP", "CC", "CS", "CN")}
_CATEGORIES_OF_RE = set("L LT LU LM N NL NO Z ZS ZL ZP C CC CNTRL CF CS CO CN ASSIGNED".split())
# These never change, so the table has them right. Like a range, they are widened to ignore case.
_FIXED_IN_RE = set(
    """ASCII ANY JOINCONTROL REGIONALINDICATOR NONCHARACTERCODEPOINT ASCIIHEXDIGIT HEXDIGIT
    PATTERNWHITESPACE PATTERNSYNTAX""".split()
)


def _as_in_re(name: str, wanted: bool, flags: int) -> tuple[Ranges | None, bool]:
    """None if `re` lacks the property. The second result is `wanted`, or its opposite."""
    plain = name.upper().translate(_LOOSELY)
    key, _, value = [part.removeprefix("IS") for part in plain.partition("=")]
    if key in ("GC", "GENERALCATEGORY"):
        key, value = value, ""
    if value and value not in _TRUTHS:
        return None, wanted
    key = "ASCIIHEXDIGIT" if key == "XDIGIT" else key
    found = entry("GC", key) or entry("BINARY", key) or entry("BLK", key)
    names = found.names if found else [key]
    if names[0] in _TESTS_OF_RE and (flags & UNICODE or names[0] not in _UNDER_ASCII_IN_RE):
        ranges = _passing(names[0])
    elif names[0] in _INVISIBLE_IN_RE:
        hidden = [span for each in _INVISIBLE_IN_RE[names[0]] for span in _category([each])]
        ranges = complement(merged(hidden))
    elif key in _CATEGORIES_OF_RE:
        ranges = _category(names)
    elif found and not _FIXED_IN_RE.isdisjoint(names):
        ranges = merged(folded(found.ranges(), fold_of(flags)))
    elif found and names[0] == "CASEIGNORABLE":
        ranges = intersection(found.ranges(), _category(["ASSIGNED"]))
    else:
        return None, wanted
    return ranges, wanted == _TRUTHS.get(value, True)


@cache
def _passing(name: str) -> Ranges:
    test = _TESTS_OF_RE[name]
    return merged((code, code) for codes in _USED_CODES for code in codes if test(chr(code)))
