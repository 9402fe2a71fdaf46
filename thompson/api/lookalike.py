"""Under `install`, nothing tells a hollow pattern from one that `re` has compiled.

And what our own `Pattern` and `Match` have, those of `re` then have too.
"""

import re
from typing import Any

from thompson.api import hooks
from thompson.api.match import Match
from thompson.api.pattern import Pattern
from thompson.api.streams import KEPT_TEXT

_own_equal = re.Pattern.__eq__
_own_hash = re.Pattern.__hash__
# These read no code of a pattern, so they work on a hollow one.
_HARMLESS = "pattern flags groups groupindex __copy__ __deepcopy__ __class_getitem__ __module__"
_replaced: dict[tuple[type, str], Any] = {}  # the attribute that was there, or None


def unknown_attributes() -> list[str]:
    """Those of `re.Pattern` that might search, and would find nothing in a hollow pattern."""
    ours = [name for kind, name in list(_replaced) if kind is re.Pattern]
    known = {*hooks.NAMES, *_HARMLESS.split(), *dir(object), *ours}
    return [name for name in list(vars(re.Pattern)) if name not in known]


def make_alike() -> None:
    if _replaced:
        return
    _replace(re.Pattern, "__eq__", _equal)
    _replace(re.Pattern, "__ne__", object.__ne__)
    _replace(re.Pattern, "__hash__", _hash)
    _replace(re.Pattern, "linear", _Extra("linear", property(_linear)))
    _replace(re.Pattern, "stream", _Extra("stream", _stream))
    if not hasattr(re.Pattern, "prefixmatch"):
        _replace(re.Pattern, "prefixmatch", _Extra("prefixmatch", re.Pattern.match))
    _replace(re.Match, "partial", _Extra("partial", property(lambda _: False)))
    for kind in (Pattern, Match):
        if type(kind) is type:
            hooks.set_metaclass(kind, _CountingThoseOfRe)


def undo() -> None:
    while _replaced:
        (kind, name), original = _replaced.popitem()
        hooks.set_attribute(kind, name, original)


def _replace(kind: type, name: str, value: object) -> None:
    _replaced[kind, name] = vars(kind).get(name)
    hooks.set_attribute(kind, name, value)


def _is_hollow(pattern: object) -> bool:
    link = hooks.link_of(pattern)
    return link is not None and link.is_hollow


def _equal(pattern: Any, other: Any) -> Any:
    """`re` would compare their code too."""
    if type(other) is Pattern:
        return hooks.engine_of(pattern) == other
    if type(other) is not re.Pattern or _is_hollow(pattern) == _is_hollow(other):
        return _own_equal(pattern, other)
    same_kind = isinstance(pattern.pattern, str) == isinstance(other.pattern, str)
    return same_kind and (pattern.flags, pattern.pattern) == (other.flags, other.pattern)


def _hash(pattern: Any) -> int:
    return hash(hooks.engine_of(pattern)) if _is_hollow(pattern) else _own_hash(pattern)


def _engine_for(pattern: Any, name: str) -> Any:
    engine = hooks.engine_of(pattern)
    if engine is None:
        raise AttributeError(f"a pattern that is left to re has no attribute {name!r}")
    return engine


def _linear(pattern: Any) -> Any:
    return _engine_for(pattern, "linear").linear


def _stream(pattern: Any, limit: int = KEPT_TEXT) -> Any:
    return _engine_for(pattern, "stream").stream(limit)


class _Extra:
    """A method or a property that after `uninstall` only hollow patterns and their matches have."""

    def __init__(self, name: str, attribute: Any) -> None:
        self.name = name
        self.attribute = attribute

    def __get__(self, thing: Any, kind: type) -> Any:
        pattern = thing.re if type(thing) is re.Match else thing
        if hooks.is_adopting() or _is_hollow(pattern):
            return self.attribute.__get__(thing, kind)
        raise AttributeError(f"'re.{kind.__name__}' object has no attribute {self.name!r}")


class _CountingThoseOfRe(type):
    """So that `isinstance(re.compile("a"), thompson.Pattern)` holds, and likewise for a match."""

    def __instancecheck__(cls, thing: Any) -> bool:
        if cls is Pattern and type(thing) is re.Pattern:
            return hooks.engine_of(thing) is not None
        if cls is Match and type(thing) is re.Match:
            return hooks.engine_of(thing.re) is not None
        return super().__instancecheck__(thing)
