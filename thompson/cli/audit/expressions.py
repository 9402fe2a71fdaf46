"""Work out an expression as far as it is made of constants, and note its calls of `re`."""

from __future__ import annotations

import ast
import re
import string
from collections.abc import Callable, Iterable
from itertools import islice, product
from typing import Any

import thompson
from thompson.auditing.finding import Mode
from thompson.cli.audit import constants
from thompson.cli.audit.constants import UNKNOWN
from thompson.cli.audit.values import Imported, Namespace, Site, Values

MOST_VALUES = 500  # of one expression, beyond which the rest are unknown
_MODES: dict[str, Mode] = {"search": "search", "match": "match", "fullmatch": "fullmatch"}
_MODES["prefixmatch"] = "match"
_MODES |= dict.fromkeys(["findall", "finditer", "split", "sub", "subn", "scanner"], "findall")
# Where each function of `re` takes its flags; `split` and `sub` take a count just before them.
_FLAGS_AT = dict.fromkeys(_MODES, 2) | {"compile": 1, "split": 3, "sub": 4, "subn": 4}
_STANDARD: dict[tuple[str, ...], Any] = {
    **{("re", name): int(flag) for name, flag in re.RegexFlag.__members__.items()},
    **{("re", "RegexFlag", name): int(flag) for name, flag in re.RegexFlag.__members__.items()},
    **{("string", name): text for name, text in vars(string).items() if type(text) is str},
}
_CONVERSIONS: dict[int, Callable[[Any], Any]] = {ord("r"): repr, ord("s"): str, ord("a"): ascii}


class Expressions:
    """The statements are in sources.py, whose class fills in the three methods that come first."""

    def __init__(self) -> None:
        self.space = Namespace()
        self.in_comprehension = False

    def site(self, call: ast.Call, pattern: Any, flags: int) -> Site:
        raise NotImplementedError

    def bind(self, target: ast.expr, values: Values) -> None:
        raise NotImplementedError

    def look_up(self, name: Imported) -> Values:
        """Its values, if it is a name in a file that can be found."""
        raise NotImplementedError

    def values(self, node: ast.AST) -> Values:
        """Imported names are left as they are, since most never matter."""
        method = getattr(self, f"of_{type(node).__name__}", None)
        if method is not None:
            return list(method(node))
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr_context):
                self.values(child)
        return [UNKNOWN]

    def settled(self, node: ast.AST) -> Values:
        found = []
        for value in self.values(node):
            if not isinstance(value, Imported):
                found.append(value)
            elif value.names in _STANDARD:
                found.append(_STANDARD[value.names])
            else:
                found += self.look_up(value)
        return found

    def each_way(self, function: Callable[..., Any], nodes: Iterable[ast.AST]) -> Values:
        ways = product(*[self.settled(node) for node in nodes])
        found = [function(*way) for way in islice(ways, MOST_VALUES)]
        return found + [UNKNOWN] * (next(ways, None) is not None)

    def single(self, node: ast.AST) -> Any:
        found = self.values(node)
        return found[0] if len(found) == 1 else UNKNOWN

    def items(self, node: ast.AST) -> Values:
        """Those that a loop over it meets."""
        found: Values = []
        for value in self.settled(node):
            found += value if isinstance(value, (tuple, dict)) else [UNKNOWN]
        return found if len(found) <= MOST_VALUES else [*found[:MOST_VALUES], UNKNOWN]

    def of_Constant(self, node: ast.Constant) -> Values:
        return [node.value]

    def of_Name(self, node: ast.Name) -> Values:
        return self.space.find(node.id) or [UNKNOWN]

    def of_NamedExpr(self, node: ast.NamedExpr) -> Values:
        found = self.values(node.value)
        self.bind(node.target, found)
        return found

    def of_IfExp(self, node: ast.IfExp) -> Values:
        self.values(node.test)
        return (self.values(node.body) + self.values(node.orelse))[:MOST_VALUES]

    def of_BoolOp(self, node: ast.BoolOp) -> Values:
        return [value for each in node.values for value in self.values(each)][:MOST_VALUES]

    def of_BinOp(self, node: ast.BinOp) -> Values:
        return self.each_way(
            lambda *two: constants.combined(node.op, *two), (node.left, node.right)
        )

    def of_JoinedStr(self, node: ast.JoinedStr) -> Values:
        return self.each_way(lambda *parts: constants.by_method("join", "", parts), node.values)

    def of_FormattedValue(self, node: ast.FormattedValue) -> Values:
        def formatted(value: Any, spec: Any) -> Any:
            if node.conversion in _CONVERSIONS:
                value = constants.applied(_CONVERSIONS[node.conversion], value)
            template = constants.by_method("join", "", ("{:", spec, "}"))
            return constants.by_method("format", template, value)

        return self.each_way(formatted, (node.value, node.format_spec or ast.Constant("")))

    def of_Tuple(self, node: ast.Tuple | ast.List | ast.Set) -> Values:
        found = [self.settled(each) for each in node.elts]
        return [tuple([each[0] if len(each) == 1 else UNKNOWN for each in found])]

    of_List = of_Set = of_Tuple

    def of_Dict(self, node: ast.Dict) -> Values:
        keys = [self.single(key) if key else UNKNOWN for key in node.keys]
        plain = [key if isinstance(key, (str, bytes, int, Site)) else object() for key in keys]
        return [dict(zip(plain, map(self.single, node.values), strict=True))]

    def of_UnaryOp(self, node: ast.UnaryOp) -> Values:
        is_minus = isinstance(node.op, ast.USub)
        return [-x if is_minus and type(x) is int else UNKNOWN for x in self.values(node.operand)]

    def of_Subscript(self, node: ast.Subscript) -> Values:
        if isinstance(cut := node.slice, ast.Slice):
            ends = [each or ast.Constant(None) for each in (cut.lower, cut.upper, cut.step)]
            return self.each_way(constants.sliced, [node.value, *ends])
        found: Values = []
        keys = self.values(node.slice)
        for whole in self.values(node.value):
            parts = dict(enumerate(whole)) if isinstance(whole, tuple) else whole
            if not isinstance(parts, dict):
                found.append(UNKNOWN)
            elif all(isinstance(key, (str, bytes, int)) for key in keys):
                found += [parts.get(key, UNKNOWN) for key in keys]
            else:
                found += parts.values()
        return found[:MOST_VALUES] or [UNKNOWN]

    def of_ListComp(self, node: ast.ListComp | ast.SetComp | ast.GeneratorExp) -> Values:
        outer, was_inside = self.space, self.in_comprehension
        first, *others = node.generators
        items = self.items(first.iter)
        self.space, self.in_comprehension = Namespace(outer), True
        found = []
        # One item at a time gives the exact list, but would multiply in a nested comprehension.
        for values in [items] if was_inside else [[item] for item in items]:
            self.bind(first.target, values or [UNKNOWN])
            for loop in others:
                self.bind(loop.target, self.items(loop.iter) or [UNKNOWN])
            for test in (test for loop in node.generators for test in loop.ifs):
                self.values(test)
            found += self.values(node.elt)
        self.space, self.in_comprehension = outer, was_inside
        is_exact = len(found) == len(items) and not (others or first.ifs)
        return [tuple(found if is_exact else [*found[:MOST_VALUES], UNKNOWN])]

    of_SetComp = of_GeneratorExp = of_ListComp

    def of_DictComp(self, node: ast.DictComp) -> Values:
        pair = ast.Tuple([node.key, node.value])
        (pairs,) = self.of_ListComp(ast.ListComp(pair, node.generators))
        return [{object(): each[1] if isinstance(each, tuple) else UNKNOWN for each in pairs}]

    def of_Attribute(self, node: ast.Attribute) -> Values:
        return self.attribute(self.values(node.value), node.attr, _MODES.get(node.attr))

    def attribute(self, owners: Values, name: str, mode: Mode | None) -> Values:
        found: Values = []
        for owner in owners:
            if isinstance(owner, Imported) and mode and owner.names != ("re",):
                found += self.attribute(self.look_up(owner), name, mode)
            elif isinstance(owner, Imported):
                found.append(Imported((*owner.names, name), owner.roots))
            elif isinstance(owner, Namespace):
                found += owner.attribute(name) or [UNKNOWN]
            elif isinstance(owner, Site) and name == "pattern" and owner.pattern is not None:
                found.append(owner.pattern)
            else:
                found.append(UNKNOWN)
            if isinstance(owner, Site) and mode:
                owner.modes.add(mode)
        return found[:MOST_VALUES]

    def of_Call(self, node: ast.Call) -> Values:
        if isinstance(node.func, ast.Attribute):
            owners, name = self.values(node.func.value), node.func.attr
            functions = self.attribute(owners, name, _mode_of(name, node, is_method=True))
        else:
            owners, name, functions = [], "", self.values(node.func)
        names = [each.names for each in functions if isinstance(each, Imported)]
        of_re = [each[1] for each in names if len(each) == 2 and each[0] == "re"]
        if of_re and of_re[0] in _FLAGS_AT:
            return self.call_of_re(of_re[0], node)
        if of_re == ["escape"] and len(node.args) == 1:
            return self.each_way(lambda text: constants.applied(thompson.escape, text), node.args)
        texts = [owner for owner in owners if isinstance(owner, (str, bytes))]
        if texts and name in constants.STRING_METHODS:
            return self.call_on_strings(owners, name, node)
        for argument in (*node.args, *node.keywords):
            self.values(argument)
        tables = [owner for owner in owners if isinstance(owner, dict)]
        if tables and name in ("items", "keys", "values"):
            return [tuple(getattr(table, name)()) for table in tables]
        return [each for each in functions if isinstance(each, Namespace)] or [UNKNOWN]

    def call_on_strings(self, owners: Values, name: str, node: ast.Call) -> Values:
        keywords = [str(each.arg) for each in node.keywords]
        nodes = [*node.args, *[each.value for each in node.keywords]]
        count = len(node.args)
        ways = self.each_way(lambda *way: way, nodes)
        found = [
            constants.by_method(
                name, text, *way[:count], **dict(zip(keywords, way[count:], strict=True))
            )
            if way is not UNKNOWN and "None" not in keywords
            else UNKNOWN
            for text, way in islice(product(owners, ways), MOST_VALUES)
        ]
        return found

    def call_of_re(self, name: str, call: ast.Call) -> Values:
        source, flags = _argument(call, 0, "pattern"), _argument(call, _FLAGS_AT[name], "flags")
        for node in (*call.args, *[each.value for each in call.keywords]):
            if node is not source and node is not flags:
                self.values(node)
        is_spread = any(isinstance(each, ast.Starred) for each in call.args)
        is_spread |= any(each.arg is None for each in call.keywords)
        absent = ast.Constant(UNKNOWN if is_spread else 0)

        def site(pattern: Any, bits: Any) -> Site:
            if isinstance(pattern, Site):
                return pattern
            is_known = isinstance(pattern, (str, bytes)) and isinstance(bits, int)
            return self.site(call, pattern, bits) if is_known else self.site(call, None, 0)

        found = self.each_way(site, (source or absent, flags or absent))
        sites = [self.site(call, None, 0) if each is UNKNOWN else each for each in found]
        mode = _mode_of(name, call, is_method=False)
        if mode is None:
            return sites
        for each in sites:
            each.modes.add(mode)
        return [UNKNOWN]


def _argument(call: ast.Call, position: int, name: str) -> ast.expr | None:
    named = [each.value for each in call.keywords if each.arg == name]
    return next(iter(call.args[position:] + named), None)


def _mode_of(name: str, call: ast.Call, is_method: bool) -> Mode | None:
    """A `sub` or a `split` that stops after a fixed number of matches is a few searches."""
    if name in ("split", "sub", "subn"):
        position = _FLAGS_AT[name] - 1 - is_method
        count = _argument(call, position, "maxsplit" if name == "split" else "count")
        if isinstance(count, ast.Constant) and count.value:
            return "search"
    return _MODES.get(name)
