"""The functions and constants of other packages that patterns are built with."""

from __future__ import annotations

import re
import string
import textwrap
from collections.abc import Callable
from typing import Any, NamedTuple

from thompson.auditing.python import containers
from thompson.auditing.python.containers import as_items
from thompson.auditing.python.strings import Strings, each_way, shown, too_large
from thompson.auditing.python.values import (
    MOST_VALUES,
    Arguments,
    Imported,
    Items,
    Partial,
    Spot,
    Table,
    Text,
    Unknown,
    Values,
    identity,
    unknown_from,
)
from thompson.regex import RegexFlag
from thompson.syntax.charset import LAST_CODE

_FLAGS_OF_RE = {name: int(flag) for name, flag in re.RegexFlag.__members__.items()}
_FLAGS_OF_REGEX = {name: int(flag) for name, flag in RegexFlag.__members__.items()}
CONSTANTS: dict[str, int | str | None] = {
    "pygments.lexer.inherit": None,
    **{f"re.{name}": flag for name, flag in _FLAGS_OF_RE.items()},
    **{f"re.RegexFlag.{name}": flag for name, flag in _FLAGS_OF_RE.items()},
    **{f"regex.{name}": flag for name, flag in _FLAGS_OF_REGEX.items()},
    **{f"regex.RegexFlag.{name}": flag for name, flag in _FLAGS_OF_REGEX.items()},
    **{f"string.{name}": text for name, text in vars(string).items() if type(text) is str},
}
_LONGEST_RANGE = 300


class Request(NamedTuple):
    """A call of one of these functions."""

    arguments: Arguments
    spot: Spot
    strings: Strings
    call: Callable[[Values, Arguments], Values]  # for a function that it is given

    @property
    def first(self) -> Values:
        return self.arguments.possible(0) or [Unknown()]

    def text(self, value: str) -> Any:
        return self.strings.built([value], [], self.spot)


def _same(request: Request) -> Values:
    return request.arguments.positional[-1] if request.arguments.positional else [Unknown()]


def _list(request: Request) -> Values:
    if not request.arguments.possible(0):
        return [Items([])]
    return [containers.copied(as_items([each]), request.strings) for each in request.first]


def _set(request: Request) -> Values:
    found = _list(request)
    for items in found:
        items.elements = list({tuple(map(identity, x)): x for x in items.elements}.values())
    return found


def _reversed(request: Request) -> Values:
    found = _list(request)
    for items in found:
        items.elements.reverse()
    return found


def _sorted(request: Request) -> Values:
    """By another key than `len` the order is left alone, which seldom changes how slow it is."""
    key = request.arguments.get("key")
    by_length = key is not None and getattr(key[0], "name", "") == "builtins.len"
    found = _list(request)
    if key is not None and not by_length:
        return found
    for items in found:
        items.elements.sort(
            key=lambda values: len(shown(values[0])) if by_length else shown(values[0]),
            reverse=request.arguments.get("reverse") == [True],
        )
    return found


def _chain(request: Request) -> Values:
    whole = Items([], more=request.arguments.more_positional)
    for values in request.arguments.positional:
        containers.extend(whole, as_items(values), True, request.strings)
    return [whole]


def _zip(request: Request, columns: list[Items] | None = None) -> Values:
    columns = columns or list(map(as_items, request.arguments.positional))
    if not columns or not request.strings.has_room_for(sum(len(x.elements) for x in columns)):
        return [Unknown()]
    if all(column.is_exact and not column.more for column in columns):
        rows = zip(*[column.elements for column in columns], strict=False)
        return [Items([[Items(list(row))] for row in rows])]
    return [Items([[Items(list(map(containers.any_element, columns)))]], False)]


def _enumerate(request: Request) -> Values:
    items = as_items(request.first)
    start = request.arguments.get(1, "start") or [0]
    if type(start[0]) is not int or not items.is_exact or items.more:
        return _zip(request, [Items([], more=Unknown()), items])
    return _zip(request, [Items([[start[0] + i] for i in range(len(items.elements))]), items])


def _map(request: Request) -> Values:
    if len(request.arguments.positional) != 2:
        return [Unknown()]
    items = as_items(request.arguments.positional[1])
    elements = items.elements[:MOST_VALUES]
    more = too_large() if len(items.elements) > MOST_VALUES else items.more
    results = [request.call(request.first, Arguments([containers.as_row(x)])) for x in elements]
    if more:
        results.append(request.call(request.first, Arguments([[more]])))
    return [Items(results, items.is_exact and not more)]


def _filter(request: Request) -> Values:
    items = containers.copied(as_items(request.arguments.get(1) or [Unknown()]), request.strings)
    request.call(request.first, Arguments([containers.any_element(items)]))
    items.is_exact = False
    return [items]


def _dict(request: Request) -> Values:
    table = Table({})
    for given in request.arguments.positional[:1]:
        containers.update(table, given, True, request.strings)
    named = containers.keywords(request.arguments, request.spot)
    containers.update(table, [named], True, request.strings)
    return [table]


def _range(request: Request) -> Values:
    def numbers(*ends: Any) -> Any:
        if ends and len(ends) <= 3 and all(type(end) is int for end in ends) and ends[2:] != (0,):
            if not range(*ends)[_LONGEST_RANGE:]:
                return Items([[number] for number in range(*ends)])
        return Unknown()

    return each_way(numbers, request.arguments.positional)


def _len(request: Request) -> Values:
    def length(value: Any) -> Any:
        if type(value) is Items and value.is_exact and not value.more:
            return len(value.elements)
        return len(value.value) if type(value) is Text and not value.doubt else Unknown()

    return list(map(length, request.first))


def _chr(request: Request) -> Values:
    return [
        request.text(chr(code)) if type(code) is int and 0 <= code <= LAST_CODE else Unknown()
        for code in request.first
    ]


def _ord(request: Request) -> Values:
    is_one = [type(x) is Text and len(x.value) == 1 and not x.doubt for x in request.first]
    return [
        ord(x.value) if one else Unknown() for x, one in zip(request.first, is_one, strict=True)
    ]


def _str(request: Request) -> Values:
    def as_text(value: Any) -> Any:
        if type(value) is Text or type(value) is Unknown:
            return value
        return request.text(str(value)) if type(value) is int else unknown_from(value)

    return list(map(as_text, request.first))


def _escape(request: Request) -> Values:
    return [request.strings.escaped(each, request.spot) for each in request.first]


def _dedent(request: Request) -> Values:
    return [request.strings.changed(textwrap.dedent, each, request.spot) for each in request.first]


def _partial(request: Request) -> Values:
    given = request.arguments
    rest = Arguments(given.positional[1:], given.named, given.more_positional, given.more_named)
    return [Partial(function, rest) for function in request.first]


def _decorator(request: Request) -> Values:
    """`lru_cache` takes a function, or else gives something that does."""
    functions = [each for each in request.arguments.get(0) or [] if not isinstance(each, int)]
    return [each for each in functions if each is not None] or [_SAME]


def _words(request: Request) -> Values:
    """Pygments' list of words. It shares their prefixes, which changes no growth."""
    strings, spot = request.strings, request.spot
    words = as_items(request.first)
    distinct = {identity(each): each for values in words.elements for each in values}.values()
    longest_first = sorted(distinct, key=lambda word: -len(shown(word)))
    escaped = [[strings.escaped(word, spot)] for word in longest_first]
    if words.more:
        escaped.append([strings.escaped(words.more, spot)])
    bar = request.text("|")
    choice = strings.join(bar, Items(escaped), spot) if type(bar) is Text else [bar]
    prefix = request.arguments.get(1, "prefix") or [request.text("")]
    suffix = request.arguments.get(2, "suffix") or [request.text("")]
    parts = [prefix, [request.text("(")], choice, [request.text(")")], suffix]
    return each_way(lambda *each: strings.joined(each, spot), parts)


def _no_rule(request: Request) -> Values:
    return [None]


_SAME = Imported("typing.cast", (), ())
FUNCTIONS: dict[str, Callable[[Request], Values]] = {
    **dict.fromkeys(["builtins.list", "builtins.tuple", "builtins.iter"], _list),
    **dict.fromkeys(["builtins.set", "builtins.frozenset"], _set),
    **dict.fromkeys(["builtins.dict", "collections.OrderedDict"], _dict),
    **dict.fromkeys(["builtins.staticmethod", "builtins.int", "typing.cast"], _same),
    **dict.fromkeys(["types.MappingProxyType", "re.RegexFlag"], _same),
    **dict.fromkeys(["functools.lru_cache", "functools.cache"], _decorator),
    **dict.fromkeys(["re.escape", "regex.escape", "thompson.escape"], _escape),
    **dict.fromkeys(["pygments.lexer.words", "pygments.regexopt.regex_opt"], _words),
    **dict.fromkeys(["pygments.lexer.include", "pygments.lexer.default"], _no_rule),
    "builtins.chr": _chr,
    "builtins.enumerate": _enumerate,
    "builtins.filter": _filter,
    "builtins.len": _len,
    "builtins.map": _map,
    "builtins.ord": _ord,
    "builtins.range": _range,
    "builtins.reversed": _reversed,
    "builtins.sorted": _sorted,
    "builtins.str": _str,
    "builtins.zip": _zip,
    "functools.partial": _partial,
    "itertools.chain": _chain,
    "textwrap.dedent": _dedent,
}
