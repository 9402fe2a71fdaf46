"""What can be told from a test: its truth, and the limits that it puts on a text's length."""

from __future__ import annotations

import ast
import operator
from collections.abc import Callable
from typing import Any

from thompson.auditing.python.values import (
    Class,
    Imported,
    Instance,
    Items,
    Table,
    Text,
    Unknown,
    Use,
    Values,
    identity,
)

Limits = dict[str, int]  # the most characters that each name has
_ORDERS: dict[type, Callable[[int, int], bool]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_MIRRORED = {ast.Lt: ast.Gt, ast.LtE: ast.GtE, ast.Gt: ast.Lt, ast.GtE: ast.LtE, ast.Eq: ast.Eq}
_STRING_TYPES = ("builtins.str", "builtins.bytes")


def truth_of(values: Values) -> bool | None:
    truths = set(map(_truth, values))
    return truths.pop() if len(truths) == 1 else None


def _truth(value: Any) -> bool | None:
    if value is None or isinstance(value, int):
        return bool(value)
    if type(value) is Text and not value.doubt:
        return bool(value.value)
    if type(value) is Items and value.is_exact and value.elements:
        return True
    return True if type(value) is Use else None


def _is_plain(value: Any) -> bool:
    return value is None or isinstance(value, int) or (type(value) is Text and not value.doubt)


def compared(sign: ast.cmpop, left: Any, right: Any) -> Any:
    result = None
    if type(sign) in _ORDERS and type(left) is type(right) is int:
        return _ORDERS[type(sign)](left, right)
    if isinstance(sign, (ast.Eq, ast.NotEq, ast.Is, ast.IsNot)):
        if _is_plain(left) and _is_plain(right):
            result = identity(left) == identity(right)
        elif right is None and type(left) in (Text, Items, Table, Use, Instance):
            result = False
    elif isinstance(sign, (ast.In, ast.NotIn)) and _is_plain(left):
        if type(left) is type(right) is Text and not right.doubt:
            result = left.value in right.value
        elif type(right) is Items and right.is_exact and not right.more:
            if all(len(each) == 1 and _is_plain(each[0]) for each in right.elements):
                result = any(identity(left) == identity(each) for (each,) in right.elements)
    if result is None:
        return Unknown()
    return result != isinstance(sign, (ast.NotEq, ast.IsNot, ast.NotIn))


def is_instance(value: Any, kind: Any) -> Any:
    if type(kind) is Items:
        answers = [is_instance(value, each) for element in kind.elements for each in element]
        return True in answers or (Unknown() if any(answers) or kind.more else False)
    if type(kind) is Class and type(value) in (Text, Use, Items, Table):
        return False
    if type(kind) is Class and type(value) is Instance and value.spot:
        return kind in value.kind.lineage()
    if type(kind) is Imported and kind.name in _STRING_TYPES:
        if type(value) is Text:
            return kind.name == _STRING_TYPES[value.is_bytes]
        if type(value) in (Use, Items, Table):
            return False
    if type(kind) is Imported and type(value) is Text:
        if kind.name in ("re.Pattern", "regex.Pattern", "builtins.list", "builtins.tuple"):
            return False
    return Unknown()


def length_limits(
    test: ast.expr, number: Callable[[ast.expr], int | None]
) -> tuple[Limits, Limits]:
    """Those that hold if the test is true, and if it is false. `number` works out an integer."""
    match test:
        case ast.UnaryOp(op=ast.Not()):
            return length_limits(test.operand, number)[::-1]
        case ast.BoolOp():
            parts = [length_limits(each, number) for each in test.values]
            if isinstance(test.op, ast.And):
                return {name: n for part, _ in parts for name, n in part.items()}, {}
            return {}, {name: n for _, part in parts for name, n in part.items()}
        case ast.Compare():
            if_true: Limits = {}
            if_false: Limits = {}
            sides = [test.left, *test.comparators]
            for left, sign, right in zip(sides, map(type, test.ops), sides[1:], strict=False):
                if _measured(right) and sign in _MIRRORED:
                    left, sign, right = right, _MIRRORED[sign], left
                if (name := _measured(left)) and (limit := number(right)) is not None:
                    if sign in (ast.Lt, ast.LtE, ast.Eq):
                        if_true[name] = limit - (sign is ast.Lt)
                    elif sign in (ast.Gt, ast.GtE, ast.NotEq) and len(test.ops) == 1:
                        if_false[name] = limit - (sign is ast.GtE)
            return if_true, if_false
    return {}, {}


def _measured(node: ast.expr) -> str | None:
    match node:
        case ast.Call(func=ast.Name(id="len"), args=[ast.Name(id=name)]):
            return name
    return None
