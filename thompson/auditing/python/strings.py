"""The operations on strings. No code of the audited program runs, and no result is large."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice, product
from string import Formatter
from typing import Any

from thompson import compile, escape
from thompson.auditing.finding import source_of
from thompson.auditing.python.values import (
    ESCAPED_HOLE,
    HOLE,
    Arguments,
    Items,
    Spot,
    Table,
    Text,
    Unknown,
    Values,
    doubt_in,
    has_repeat,
    is_like_pattern,
    merged,
    unknown_from,
)

LONGEST = 1_000_000  # characters of one string
_MOST_WAYS = 32  # to choose the operands of one operation, unless one is a whole table of patterns
_ROOM = 60_000_000  # bytes for all that is built while one file is read
_BYTES_PER_TEXT, _BYTES_PER_CHAR, _BYTES_PER_LITERAL, _BYTES_PER_ELEMENT = 250, 4, 8, 100
_WIDEST = 999  # of a formatted field
_CONVERSION = compile(r"%(?:\((?P<name>[^)]*)\))?(?P<spec>[-#0 +]*[\d*]*(?:\.[\d*]*)?[hlL]?(.))")
_NUMBER = compile(r"\d+")
_CODECS = ("ascii", "utf-8", "utf8", "latin-1", "latin1")  # some others take quadratic time
_PLAIN_METHODS = {
    *("strip", "lstrip", "rstrip", "removeprefix", "removesuffix", "lower", "upper", "casefold"),
    *("split", "rsplit", "splitlines", "partition", "rpartition", "startswith", "endswith"),
}
_SHORTENING = {"strip", "lstrip", "rstrip", "removeprefix", "removesuffix", "decode"}
METHODS = {*_PLAIN_METHODS, "join", "format", "format_map", "replace", "encode", "decode"}


def each_way(function: Callable[..., Any], operands: Sequence[Values]) -> Values:
    """The function's value for each choice of its operands."""
    if all(len(each) == 1 for each in operands):
        return [function(*[each[0] for each in operands])]
    ways = product(*operands)
    most = max([_MOST_WAYS, *[len(each) for each in operands if any(map(is_like_pattern, each))]])
    found = [function(*way) for way in islice(ways, most)]
    if next(ways, None) is not None:
        found.append(Unknown(f"it can be put together in more than {most:,} ways"))
    return found


def by_unknown_string(owner: Unknown, method: str) -> Unknown:
    return owner if method in _SHORTENING else owner.cut_to(None)


def has_holes(text: str) -> bool:
    return HOLE in text or ESCAPED_HOLE in text


class Strings:
    """It builds texts while it has `room`, and shows each to `on_text`."""

    def __init__(self, on_text: Callable[[Text], None]) -> None:
        self.room = _ROOM
        self._on_text = on_text

    def renew(self) -> int:
        """For another file. It gives the room that was left."""
        left, self.room = self.room, _ROOM
        return left

    def has_room_for(self, elements: int) -> bool:
        """For a container of that many, which is then counted."""
        return self._take(_BYTES_PER_ELEMENT * elements)

    def _take(self, size: int) -> bool:
        if size > self.room:
            return False
        self.room -= size
        return True

    def literal(self, value: str | bytes, spot: Spot) -> Text:
        is_bytes = isinstance(value, bytes)
        text = Text(source_of(value), is_bytes, spot, (spot,))
        self._on_text(text)
        return text

    def built(
        self, pieces: Iterable[str], parts: Sequence[Any], spot: Spot, is_bytes: bool | None = None
    ) -> Text | Unknown:
        """The `pieces` joined. They were made of the values `parts`."""
        kept = []
        length = 0
        for piece in pieces:
            length += len(piece)
            if length > LONGEST:
                return too_large()
            kept.append(piece)
        texts = [part for part in parts if type(part) is Text]
        literals = tuple(dict.fromkeys(each for text in texts for each in text.literals))
        size = _BYTES_PER_TEXT + _BYTES_PER_CHAR * length + _BYTES_PER_LITERAL * len(literals)
        if not self._take(size):
            return too_large()
        if is_bytes is None:
            is_bytes = bool(texts) and texts[0].is_bytes
        # It belongs to a row of a table if all its repeats come from there.
        rows = [text.row for text in texts if text.row]
        if len(rows) == 1 and any(has_repeat(text.value) for text in texts if not text.row):
            rows = []
        row = rows[0] if len(rows) == 1 else None
        doubt = doubt_in(Unknown() if part is None else part for part in parts)
        value = "".join(kept)
        if doubt is None and has_holes(value):
            doubt = Unknown("a part of it is formatted at run time")
        text = Text(value, is_bytes, spot, literals, doubt, row)
        self._on_text(text)
        return text

    def joined(self, parts: Sequence[Any], spot: Spot) -> Text | Unknown:
        return self.built(map(shown, parts), parts, spot)

    def repeated(self, text: Text, times: Any, spot: Spot) -> Text | Unknown:
        if not isinstance(times, int):
            return self.built([text.value], [text, times], spot)
        if len(text.value) * times > LONGEST:
            return too_large()
        return self.built([text.value * max(times, 0) if text.value else ""], [text], spot)

    def escaped(self, value: Any, spot: Spot) -> Text | Unknown:
        return self.built([escape(shown(value).replace(HOLE, ESCAPED_HOLE))], [value], spot)

    def changed(self, function: Callable[[str], str], value: Any, spot: Spot) -> Text | Unknown:
        if type(value) is not Text:
            return unknown_from(value)
        return self.built([function(value.value)], [value], spot)

    def field(self, value: Any, conversion: str | None, spec: Any, spot: Spot) -> Any:
        """One of an f-string."""
        if not conversion and shown(spec) == "":
            return value
        return self.built([_formatted(value, conversion, shown(spec))], [value, spec], spot, False)

    def percent(self, template: Text, right: Any, spot: Spot) -> Values:
        fields = [each for each in _CONVERSION.finditer(template.value) if each["spec"] != "%"]
        operands = []
        for number, field in enumerate(fields):
            if field["name"] is not None:
                operands.append(_entry(right, field["name"]))
            elif type(right) is Items and right.is_exact and number < len(right.elements):
                operands.append(right.elements[number])
            else:
                operands.append([right if len(fields) == 1 else unknown_from(right)])

        def filled(*values: Any) -> Text | Unknown:
            def pieces() -> Iterable[str]:
                at = 0
                for field, value in zip(fields, values, strict=True):
                    yield template.value[at : field.start()].replace("%%", "%")
                    yield _converted(value, field["spec"])
                    at = field.end()
                yield template.value[at:].replace("%%", "%")

            return self.built(pieces(), [template, *values], spot)

        return each_way(filled, [merged([], each) for each in operands])

    def method(self, text: Text, name: str, arguments: Arguments, spot: Spot) -> Values:
        first = arguments.get(0) or [None]
        if name == "join":
            return [each for items in first for each in self.join(text, items, spot)]
        if name == "format":
            return self._format(text, lambda key: arguments.possible(key) or [Unknown()], spot)
        if name == "format_map":
            return self._format(text, lambda key: _entry(first[0], str(key)), spot)
        operands = [*arguments.positional, *arguments.named.values()]
        if name == "replace":
            return each_way(lambda *given: self._replaced(text, given, spot), operands)
        if name in ("encode", "decode"):
            return each_way(lambda *given: self._recoded(text, given, spot), operands[:1])
        if arguments.named:
            return [unknown_from(text)]
        return each_way(lambda *given: self._plainly(text, name, given, spot), operands)

    def join(self, separator: Text, items: Any, spot: Spot) -> Values:
        if type(items) is Table:
            keys = [[key] for key, _ in items.entries.values()]
            items = Items(keys, items.is_exact, items.more)
        elif type(items) is Text and not items.doubt:
            return [self.built(_between(separator.value, items.value), [separator, items], spot)]
        elif type(items) is not Items:
            items = Items([], more=unknown_from(items))
        elements = items.elements + ([[items.more]] if items.more else [])
        why = "it is not known which parts are joined"
        doubts = [] if items.is_exact else [Unknown(why, may_be_impossible=len(items.optional) > 1)]

        def joined(*parts: Any) -> Text | Unknown:
            pieces = _between(separator.value, map(shown, parts))
            return self.built(pieces, [separator, *parts, *doubts], spot)

        return each_way(joined, elements)

    def _format(self, template: Text, look_up: Callable[[int | str], Values], spot: Spot) -> Values:
        try:
            parsed = list(Formatter().parse(template.value))
        except ValueError:
            return [unknown_from(template)]
        fields = [each[1] for each in parsed if each[1] is not None]
        keys = [
            (int(name) if name.isdecimal() and len(name) < len(str(LONGEST)) else name or number)
            for number, name in enumerate(fields)
        ]
        distinct = list(dict.fromkeys(keys))

        def filled(*values: Any) -> Text | Unknown:
            given = dict(zip(distinct, values, strict=True))
            waiting = iter(keys)

            def pieces() -> Iterable[str]:
                for plain, name, spec, conversion in parsed:
                    yield plain
                    if name is not None:
                        yield _formatted(given[next(waiting)], conversion, spec or "")

            return self.built(pieces(), [template, *values], spot)

        return each_way(filled, [merged([], look_up(key)) for key in distinct])

    def _replaced(self, text: Text, given: tuple[Any, ...], spot: Spot) -> Text | Unknown:
        if len(given) < 2 or type(given[0]) is not Text or not given[0].value:
            return unknown_from(text, *given)
        most = given[2] if len(given) > 2 and isinstance(given[2], int) else -1
        pieces = text.value.split(given[0].value, min(most, LONGEST))
        return self.built(_between(shown(given[1]), pieces), [text, *given[1:]], spot)

    def _recoded(self, text: Text, given: tuple[Any, ...], spot: Spot) -> Text | Unknown:
        codec = shown(given[0]).lower() if given else "utf-8"
        value = text.value
        try:
            if codec not in _CODECS:
                return unknown_from(text)
            if text.is_bytes and not has_holes(value):
                value = value.encode("latin-1").decode(codec)
            elif not has_holes(value):
                value = value.encode(codec).decode("latin-1")
        except UnicodeError:
            return unknown_from(text)
        return self.built([value], [text], spot, not text.is_bytes)

    def _plainly(self, text: Text, name: str, given: tuple[Any, ...], spot: Spot) -> Any:
        if doubt := doubt_in(given):
            return doubt
        try:
            result = getattr(text.value, name)(*[getattr(each, "value", each) for each in given])
        except (TypeError, ValueError, OverflowError):
            return Unknown()
        if isinstance(result, str):
            return self.built([result], [text], spot)
        if text.doubt or not isinstance(result, bool) and not self.has_room_for(len(result)):
            return unknown_from(text)
        if isinstance(result, bool):
            return result
        return Items([[self.built([each], [text], spot)] for each in result])


def too_large() -> Unknown:
    return Unknown("it would be too large")


def shown(value: Any) -> str:
    """As `str` would give it."""
    if type(value) is Text:
        return value.value
    return str(value) if isinstance(value, int) else HOLE


def _between(separator: str, pieces: Iterable[str]) -> Iterable[str]:
    for number, piece in enumerate(pieces):
        if number:
            yield separator
        yield piece


def _entry(table: Any, key: str) -> Values:
    if type(table) is not Table:
        return [unknown_from(table)]
    found = table.entries.get((key, False)) or table.entries.get((key, True))
    return found[1] if found else [table.more or Unknown()]


def _is_simple(value: Any, spec: str) -> bool:
    if any(len(width) > len(str(_WIDEST)) for width in _NUMBER.findall(spec)):
        return False
    return isinstance(value, int) or (type(value) is Text and not value.doubt)


def _converted(value: Any, spec: str) -> str:
    if spec in ("s", "b"):
        return shown(value)
    try:
        return f"%{spec}" % getattr(value, "value", value) if _is_simple(value, spec) else HOLE
    except (TypeError, ValueError, OverflowError):
        return HOLE


def _formatted(value: Any, conversion: str | None, spec: str) -> str:
    if conversion in (None, "s") and not spec:
        return shown(value)
    if not _is_simple(value, spec):
        return HOLE
    try:
        return format(Formatter().convert_field(getattr(value, "value", value), conversion), spec)
    except (TypeError, ValueError, OverflowError):
        return HOLE
