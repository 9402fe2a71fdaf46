"""The operations by which a pattern is put together from constants.

They are applied only to plain values, so no code of the audited program runs. And only if the
result is sure to be small, so that no file can use up the memory.
"""

import ast
import operator
from collections.abc import Callable
from typing import Any

import thompson

UNKNOWN: Any = object()
_LONGEST = 1_000_000  # characters, and the largest number
_MOST_WORK = 100_000_000  # characters that an operation might make
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Mod: operator.mod,
    ast.BitOr: operator.or_,
}
STRING_METHODS = {
    *("format", "join", "replace", "split", "encode", "decode"),
    *("strip", "lstrip", "rstrip", "lower", "upper"),
}
_CODECS = ("ascii", "utf-8", "utf8", "latin-1", "latin1")  # some others take quadratic time
_WIDTHS = thompson.compile(r"[%:][^\w%:]{0,3}(\d{1,12})")


def combined(sign: ast.operator, left: Any, right: Any) -> Any:
    if isinstance(sign, ast.Add) and type(left) is type(right) is tuple:
        return left + right if len(left) + len(right) <= _LONGEST else UNKNOWN
    return applied(_OPERATORS[type(sign)], left, right) if type(sign) in _OPERATORS else UNKNOWN


def sliced(whole: Any, *ends: Any) -> Any:
    is_plain = all(end is None or type(end) is int for end in ends) and ends[-1] != 0
    return whole[slice(*ends)] if is_plain and isinstance(whole, (str, bytes, tuple)) else UNKNOWN


def by_method(name: str, text: Any, /, *arguments: Any, **named: Any) -> Any:
    if not isinstance(text, (str, bytes)):
        return UNKNOWN
    if name in ("encode", "decode") and any(
        x not in _CODECS for x in (*arguments, *named.values())
    ):
        return UNKNOWN
    return applied(getattr(type(text), name), text, *arguments, **named)


def applied(function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Any:
    sizes = sorted(_size(each) for each in (*arguments, *named.values()))
    texts = [each.decode("latin-1") if isinstance(each, bytes) else each for each in arguments[:1]]
    if function in (operator.mod, str.format) and isinstance(texts[0], str):
        sizes = sorted([*sizes, *map(int, _WIDTHS.findall(texts[0]))])
    if not sizes or sizes[-1] > _LONGEST or sizes[-1] * sum(sizes[:-1]) > _MOST_WORK:
        return UNKNOWN
    try:
        result = function(*arguments, **named)
    except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError):
        return UNKNOWN
    return tuple(result) if isinstance(result, list) else result


def _size(value: Any, may_hold_more: bool = True) -> int:
    """More than `_LONGEST` for whatever is not plain."""
    if isinstance(value, (str, bytes)):
        return len(value)
    if isinstance(value, int):
        return abs(value)
    if may_hold_more and isinstance(value, (tuple, dict)):
        items = value.values() if isinstance(value, dict) else value
        return sum(1 + _size(each, False) for each in items)
    return _LONGEST + 1
