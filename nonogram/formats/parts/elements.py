"""XML as elements that know their lines. Nothing external is loaded, and no entity is declared."""

from html import escape
from html.entities import name2codepoint
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import thompson
from nonogram.errors import LineError, LinePastLimit
from nonogram.formats.parts.text import Line, with_controls_as
from nonogram.puzzle import MAX_SIZE

_LINE = " line"  # an attribute that no document can have
_MOST_ELEMENTS = 10 * MAX_SIZE  # in one puzzle, besides its blocks
_MOST_ENTITIES = 200_000  # of HTML's, in one file


def parsed(text: str, puzzle_tag: str) -> Element:
    """Tags and the names of attributes are given in lower case."""
    builder = TreeBuilder()
    parser = expat.ParserCreate("utf-8")

    blocks = 0  # since the last element of another kind
    others = 0  # since the puzzle began

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal blocks, others
        blocks = blocks + 1 if _name(tag) == "count" else 0
        others = 0 if _name(tag) == puzzle_tag else others + (not blocks)
        if blocks > MAX_SIZE or others > _MOST_ELEMENTS:
            cause = f"the puzzle is past the size limit of {MAX_SIZE}"
            raise LinePastLimit(parser.CurrentLineNumber, cause)
        lowered = {name.lower(): value for name, value in attributes.items()}
        builder.start(_name(tag), {**lowered, _LINE: str(parser.CurrentLineNumber)})

    def refuse(name: str, *_: object) -> NoReturn:
        raise LineError(parser.CurrentLineNumber, f"the entity {name!r:.30} is refused")

    def numeric(found: thompson.Match[str]) -> str:
        return f"&#{name2codepoint[found[1]]};" if found[1] in name2codepoint else found[0]

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: builder.end(_name(tag))
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    text = thompson.sub(
        r"(?s)<!\[CDATA\[.*?\]\]>|&(\w+);", numeric, text.lstrip(), count=_MOST_ENTITIES
    )
    try:
        parser.Parse(text.encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        raise LineError(error.lineno, f"bad XML: {expat.ErrorString(error.code)}") from None
    return builder.close()


def _name(tag: str) -> str:
    return tag.rpartition(":")[2].lower()


def line_of(element: Element) -> Line:
    """Its text, and the line on which it starts."""
    return Line(int(element.attrib[_LINE]), (element.text or "").strip())


def escaped(text: str) -> str:
    """One line of text, fit for an element or an attribute."""
    allowed = thompson.sub("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)
    return with_controls_as("&#{};", escape(allowed, quote=False)).replace('"', "&quot;")
