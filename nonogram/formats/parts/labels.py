"""What the name before a list means, however it is spelled: `rowClues`, `[Column clues]`, `ver`."""

from functools import lru_cache

import thompson
from nonogram.formats.parts.text import Note, OrderNote

_SIDES = {
    **dict.fromkeys(
        "row rows r ver left side horizontal horiz across zeilen lignes".split(), "rows"
    ),
    **dict.fromkeys("col cols column columns c hor top vertical vert down".split(), "columns"),
    **dict.fromkeys("spalten colonnes".split(), "columns"),
}
_LISTS = "clue hint rule constraint number run block value group list data description def info"
_CODE = "const let letting be var val final static int new self this np numpy array vec"
_SMALL_WORDS = "of the for and my"
_FILLERS = {
    *f"{_CODE} {_SMALL_WORDS} {_LISTS}".split(),
    *(word + "s" for word in _LISTS.split()),
    "nums",
}
_COUNTS = {"n", "nb", "num", "count", "size"}
_SIZES = {"width": "width", "w": "width", "height": "height", "h": "height"}
# Programs differ on which of these are the rows.
_VAGUE = {"ver", "hor", "horizontal", "horiz", "vertical", "vert"}
_LOOSE_WORDS = {"len", "length", "max", "sum", "total"}


def _words(label: str) -> list[str]:
    glued = r"(?i:(?:n|num)(?=rows|cols)|(?:row|col)(?=clue|hint|rule))"
    return [word.lower() for word in thompson.findall(rf"{glued}|[A-Z]?[a-z]+|[^\W\d_]+", label)]


@lru_cache(maxsize=256)
def meaning(label: str, introduces: bool = False) -> str | None:
    """`rows`, `columns`, `width` or `height`; "" for words that say nothing; None if unknown.

    A phrase that `introduces` a list, with a colon, may have other words too.
    """
    words = [word for word in _words(label) if word not in _FILLERS]
    if not words:
        return ""
    if sizes := [_SIZES[word] for word in words if word in _SIZES]:
        return sizes[0] if len(words) == 1 else None
    named = [word for word in words if word in _SIDES]
    # In "row clues, top to bottom", the plain name decides.
    sides = {_SIDES[w] for w in [w for w in named if w.startswith(("row", "col"))] or named}
    if len(sides) != 1 or _LOOSE_WORDS.intersection(words):
        return None
    if _COUNTS.intersection(words) or label.lower().startswith("number of"):
        return "height" if sides == {"rows"} else "width"
    return sides.pop() if introduces or len(named) == len(words) else None


def doubts_about(row_label: str) -> list[Note]:
    """A note, if some programs give this name to the columns."""
    words = _words(row_label)
    if _VAGUE.isdisjoint(words) or any(word.startswith("row") for word in words):
        return []
    return [
        OrderNote(
            f"{row_label!r:.30} is assumed to be the rows; --transpose takes it as the columns"
        )
    ]
