"""Under `install`, nothing tells a hollow pattern from one that `re` has compiled.

And what our own `Pattern` and `Match` have, those of `re` then have too.
"""

import re
from functools import cache
from typing import Any

from thompson.api import hooks
from thompson.api.match import Match
from thompson.api.pattern import Pattern
from thompson.api.streams import KEPT_TEXT

_own_equal = re.Pattern.__eq__
_own_hash = re.Pattern.__hash__


@cache  # once is enough
def make_alike() -> None:
    hooks.set_attribute(re.Pattern, "__eq__", _equal)
    hooks.set_attribute(re.Pattern, "__ne__", object.__ne__)
    hooks.set_attribute(re.Pattern, "__hash__", _hash)
    hooks.set_attribute(re.Pattern, "linear", property(_linear))
    hooks.set_attribute(re.Pattern, "stream", _stream)
    if not hasattr(re.Pattern, "prefixmatch"):
        hooks.set_attribute(re.Pattern, "prefixmatch", re.Pattern.match)
    hooks.set_attribute(re.Match, "partial", False)
    hooks.set_metaclass(Pattern, _CountingThoseOfRe)
    hooks.set_metaclass(Match, _CountingThoseOfRe)


def _is_hollow(pattern: object) -> bool:
    link = hooks.link_of(pattern)
    return link is not None and link.is_hollow


def _equal(pattern: Any, other: Any) -> Any:
    """`re` would compare their code too."""
    if type(other) is not re.Pattern or _is_hollow(pattern) == _is_hollow(other):
        return _own_equal(pattern, other)
    same_kind = isinstance(pattern.pattern, str) == isinstance(other.pattern, str)
    return same_kind and (pattern.flags, pattern.pattern) == (other.flags, other.pattern)


def _hash(pattern: Any) -> int:
    """`re` hashes the code too, and earlier patterns may be keys already. So we need the code."""
    link = hooks.link_of(pattern)
    if link is None or not link.is_hollow:
        return _own_hash(pattern)
    if link.hash is None:
        try:
            flags = pattern.flags & ~re.DEBUG.value
            link.hash = _own_hash(vars(re)["_compiler"].compile(pattern.pattern, flags))
        except (re.error, OverflowError, RecursionError, Warning):  # `re` has no equal of it
            link.hash = _own_hash(pattern)
    return int(link.hash)


def _engine_for(pattern: Any, name: str) -> Any:
    engine = hooks.engine_of(pattern)
    if engine is None:
        raise AttributeError(f"a pattern that is left to re has no attribute {name!r}")
    return engine


def _linear(pattern: Any) -> Any:
    return _engine_for(pattern, "linear").linear


def _stream(pattern: Any, limit: int = KEPT_TEXT) -> Any:
    return _engine_for(pattern, "stream").stream(limit)


class _CountingThoseOfRe(type):
    """So that `isinstance(re.compile("a"), thompson.Pattern)` holds, and likewise for a match."""

    def __instancecheck__(cls, thing: Any) -> bool:
        if cls is Pattern and type(thing) is re.Pattern:
            return hooks.engine_of(thing) is not None
        if cls is Match and type(thing) is re.Match:
            return hooks.engine_of(thing.re) is not None
        return super().__instancecheck__(thing)
