"""Read statements and expressions, with the values that each name may have."""

from __future__ import annotations

import ast
import builtins
import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from thompson.auditing.python import containers, strings
from thompson.auditing.python.calls import Calls, note_changed
from thompson.auditing.python.conditions import (
    Limits,
    compared,
    length_limits,
    truth_of,
)
from thompson.auditing.python.containers import any_element, as_items, as_row
from thompson.auditing.python.context import ABOUT_PATTERNS, EFFORT, Context, Definition
from thompson.auditing.python.strings import each_way
from thompson.auditing.python.values import (
    Activation,
    Arguments,
    Bound,
    Class,
    Function,
    Imported,
    Instance,
    Items,
    Module,
    Namespace,
    Spot,
    Table,
    Text,
    Unknown,
    Use,
    Values,
    holds,
    is_like_pattern,
    merged,
    tick,
    uncut,
    union,
    unknown_from,
    within,
)

Comprehension = ast.ListComp | ast.SetComp | ast.GeneratorExp | ast.DictComp

_MOST_TURNS_OF_NUMBERS = 32  # of a loop that is read turn by turn, though it has no strings
_MOST_UNPACKED = 4  # choices for one `*x` in a list, which give a list each
_LONGEST_BUILDING_LOOP = 6  # lines; a longer one is read turn by turn only if it is about patterns
_MOST_COMPARED = 4  # pairs of values
_LARGEST_NUMBER = 2**32
_ARITHMETIC: dict[type, Callable[[int, int], int]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.BitOr: operator.or_,
    ast.BitAnd: operator.and_,
}
_SWALLOWING = ("suppress", "raises", "assertRaises")  # managers that go on after an exception
_METHOD_KINDS = {"staticmethod": "function", "classmethod": "classmethod"}
_METHOD_KINDS |= dict.fromkeys(["property", "cached_property"], "property")


class Interpreter:
    """`run_KIND` reads a statement, and gives False if the next one is never reached.

    `of_KIND` gives the values of an expression.
    """

    def __init__(self, at: Context) -> None:
        self.at = at
        self.calls = Calls(at, self._run_body)
        self._statements = self._methods_named("run_")
        self._expressions = self._methods_named("of_")

    def _methods_named(self, prefix: str) -> dict[type, Any]:
        names = [name for name in dir(self) if name.startswith(prefix)]
        return {getattr(ast, name.removeprefix(prefix)): getattr(self, name) for name in names}

    def read_top_level(self, module: Module, body: list[ast.stmt]) -> None:
        since = tick()
        for statement in body:
            with self.at.new_run(Activation(module, module.space)):
                self.at.run.certain_since = since
                self.run([statement])
        module.is_finished = True

    def _run_body(self, node: Definition) -> None:
        frame = self.at.frame
        if isinstance(node, ast.Lambda):
            frame.results = self.evaluate(node.body)
        elif self.run(node.body) and not frame.results:
            frame.results = [None]

    # Statements

    def run(self, statements: Iterable[ast.AST]) -> bool:
        for statement in statements:
            if self._statements.get(type(statement), self._run_parts)(statement) is False:
                return False
        return True

    def _run_parts(self, node: ast.AST) -> None:
        for child in ast.iter_child_nodes(node):
            self.evaluate(child)

    def run_Expr(self, node: ast.Expr) -> None:
        if not isinstance(node.value, ast.Constant):  # a docstring is no pattern
            self.evaluate(node.value)

    def run_Assign(self, node: ast.Assign) -> None:
        values = self.evaluate(node.value)
        for target in node.targets:
            is_growing = self.at.frame.unknown_loops and _is_read_in(target, node.value)
            self.bind(target, self._grown(values, node) if is_growing else values)

    def run_AnnAssign(self, node: ast.AnnAssign) -> None:
        self.evaluate(node.annotation)
        if node.value is not None:
            self.bind(node.target, self.evaluate(node.value))

    def run_AugAssign(self, node: ast.AugAssign) -> None:
        old, more = self.evaluate(node.target), self.evaluate(node.value)
        if all(type(each) in (Items, Table) for each in old):
            for each in old:
                self.at.change(each, "update", Arguments([more]), node)
            return
        values = self._combined(node.op, old, more, self.at.spot(node))
        self.bind(node.target, self._grown(values, node) if self.at.frame.unknown_loops else values)

    def _grown(self, values: Values, node: ast.AST) -> Values:
        """One turn of a loop has added to these, and others may add more."""
        more = Unknown("it is built in a loop")
        return [
            self.at.strings.joined([each, more], self.at.spot(node))
            if type(each) is Text
            else Items(each.elements, False, each.more)
            if type(each) is Items
            else unknown_from(each)
            for each in values
        ]

    def run_Return(self, node: ast.Return) -> bool:
        values = self.evaluate(node.value) if node.value else [None]
        self.at.frame.results = union(self.at.frame.results, values)
        return False

    def run_Raise(self, node: ast.Raise) -> bool:
        self._run_parts(node)
        return False

    def run_Break(self, node: ast.Break | ast.Continue) -> bool:
        self.at.run.jumped_at = self.at.run.certain_since = tick()
        return True

    run_Continue = run_Break

    def run_If(self, node: ast.If) -> bool:
        truth = self._truth(node.test)
        if truth is not None:
            return self.run(node.body if truth else node.orelse)
        if_true, if_false = length_limits(node.test, self._number)
        goes_on = self._either([(node.body, if_true), (node.orelse, if_false)])
        if isinstance(node.body[-1], ast.Continue):
            self._limit(if_false)
        return goes_on

    def run_Match(self, node: ast.Match) -> bool:
        self.evaluate(node.subject)
        for case in node.cases:
            for part in ast.walk(case.pattern):
                if name := getattr(part, "name", None):
                    self._assign(name, [Unknown()])
            if case.guard:
                self.evaluate(case.guard)
        return self._either([(case.body, {}) for case in node.cases] + [([], {})])

    def run_Try(self, node: ast.Try | ast.TryStar) -> bool:
        space = self.at.frame.space
        before = space.names.copy()
        endings = []
        if self.run(node.body + node.orelse):
            endings.append(space.names)
        midway = _joined([before, space.names])
        for handler in node.handlers:
            space.names = midway.copy()
            if handler.name:
                self._assign(handler.name, [Unknown()])
            with self.at.uncertain():
                if self.run(handler.body):
                    endings.append(space.names)
        space.names = _joined(endings or [midway])
        return self.run(node.finalbody) and bool(endings)

    run_TryStar = run_Try

    def _either(self, branches: list[tuple[list[ast.stmt], Limits]]) -> bool:
        space = self.at.frame.space
        before = space.names
        endings = []
        for body, limits in branches:
            space.names = before.copy()
            self._limit(limits)
            with self.at.uncertain():
                if self.run(body):
                    endings.append(space.names)
        space.names = _joined(endings or [before])
        return bool(endings)

    def _limit(self, limits: Limits) -> None:
        names = self.at.frame.space.names
        for name, limit in limits.items():
            if name in names:
                names[name] = [_cut(each, limit) for each in names[name]]

    def _number(self, node: ast.expr) -> int | None:
        values = self.evaluate(node)
        return max(values) if all(type(each) is int for each in values) else None

    def _truth(self, test: ast.expr, may_decide: bool = False) -> bool | None:
        """Code is left out only in a call that is followed, since it is also read in general."""
        truth = truth_of(self.evaluate(test))
        if (
            truth is None
            or self.at.frame.unknown_loops
            or not (may_decide or self.at.frame.is_followed)
        ):
            return None
        return None if any(map(self._may_change, ast.walk(test))) else truth

    def _may_change(self, node: ast.AST) -> bool:
        """A global or an attribute may be set by code that has not been read."""
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            return any(type(each) in (Instance, Class) for each in self.of_Name(node.value))
        if isinstance(node, ast.Name):
            if self.at.frame.space.owner_of(node.id) is self.at.frame.module.space:
                return any(type(each) not in (Class, Imported) for each in self.of_Name(node))
        return False

    def run_With(self, node: ast.With | ast.AsyncWith) -> None:
        for item in node.items:
            values = self.evaluate(item.context_expr)
            if item.optional_vars:
                self.bind(item.optional_vars, [unknown_from(*values)])
        managers = [getattr(item.context_expr, "func", None) for item in node.items]
        if any(each and ast.unparse(each).endswith(_SWALLOWING) for each in managers):
            self._either([(node.body, {}), ([], {})])
        else:
            self.run(node.body)

    run_AsyncWith = run_With

    def run_For(self, node: ast.For | ast.AsyncFor) -> None:
        with self._loop():
            for values, is_one in self._turns(self.evaluate(node.iter), node):
                self.bind(node.target, values)
                if is_one:
                    self.run(node.body)
                else:
                    self._any_turns(node.body)
        self.run(node.orelse)

    run_AsyncFor = run_For

    def run_While(self, node: ast.While) -> None:
        self.evaluate(node.test)
        with self._loop():
            self._any_turns(node.body)
        self.run(node.orelse)

    @contextmanager
    def _loop(self) -> Iterator[None]:
        run = self.at.run
        saved = run.certain_since, run.jumped_at
        run.jumped_at = 0
        yield
        run.certain_since, run.jumped_at = saved

    def _any_turns(self, body: list[ast.stmt]) -> None:
        names = self.at.frame.space.names
        if any(getattr(each, "longest", None) is not None for x in names.values() for each in x):
            for node in (each for statement in body for each in ast.walk(statement)):
                if (
                    isinstance(node, ast.Name)
                    and isinstance(node.ctx, ast.Store)
                    and node.id in names
                ):
                    names[node.id] = uncut(names[node.id])  # the next turn may find it changed
        self.at.frame.unknown_loops += 1
        self._either([(body, {}), ([], {})])
        self.at.frame.unknown_loops -= 1

    def _turns(self, iterables: Values, loop: ast.stmt | ast.expr) -> Iterator[tuple[Values, bool]]:
        """The values for each turn, and whether that is one turn, or any number of them."""
        items = as_items(iterables)
        elements = items.elements.copy()
        done = 0
        if elements and self._is_worth_unrolling(items, loop):
            while done < len(elements) and self.at.run.effort > 0:
                yield as_row(elements[done]), items.is_exact
                done += 1
        is_surely_empty = self.at.frame.is_followed and items.made >= self.at.run.stack[0].entered
        if done < len(elements) or items.more or not (elements or is_surely_empty):
            yield as_row(any_element(Items(elements[done:], more=items.more))), False

    def _is_worth_unrolling(self, items: Items, loop: ast.stmt | ast.expr) -> bool:
        first, last = loop.lineno, loop.end_lineno or loop.lineno
        if last - first > _LONGEST_BUILDING_LOOP or not self.at.run.is_thorough:
            is_about_patterns = ABOUT_PATTERNS.search(self.at.frame.module.code.lines(first, last))
            if not (is_about_patterns or any(map(is_like_pattern, within([items])))):
                return False
        if len(items.elements) <= _MOST_TURNS_OF_NUMBERS and holds([items], int):
            return True
        return holds([items], Text, Use, Instance)

    def run_Global(self, node: ast.Global) -> None:
        self.at.frame.space.homes |= dict.fromkeys(node.names, self.at.frame.module.space)

    def run_Nonlocal(self, node: ast.Nonlocal) -> None:
        space = self.at.frame.space
        space.homes |= {name: space.owner_of(name) or space for name in node.names}

    def run_Import(self, node: ast.Import) -> None:
        module = self.at.frame.module
        for alias in node.names:
            parts = alias.name.split(".")
            module.imports.add(parts[0])
            found = self.at.modules.imported(module, parts if alias.asname else parts[:1], 0)
            self._assign(alias.asname or parts[0], [found])

    def run_ImportFrom(self, node: ast.ImportFrom) -> None:
        module = self.at.frame.module
        parts = node.module.split(".") if node.module else []
        module.imports.update(parts[:1])
        source = self.at.modules.imported(module, parts, node.level)
        for alias in node.names:
            if alias.name == "*":
                module.starred.append(source)
            else:
                self._assign(alias.asname or alias.name, [source.attribute(alias.name)])

    def run_ClassDef(self, node: ast.ClassDef) -> None:
        for each in (*node.decorator_list, *node.keywords):
            self.evaluate(each)
        plain = [each.value if isinstance(each, ast.Subscript) else each for each in node.bases]
        bases = [x for each in plain for x in self.evaluate(each) if type(x) in (Class, Imported)]
        module = self.at.frame.module
        space = Namespace(self.at.frame.space)
        kind = Class(f"{module.name}.{node.name}", self.at.spot(node), space, bases)
        space.kind = kind
        with self.at.inside(space):
            for statement in node.body:
                self.at.run.effort = max(
                    self.at.run.effort, 0 if self.at.frame.function else EFFORT
                )
                self.run([statement])
                if isinstance(statement, ast.AnnAssign) and isinstance(statement.target, ast.Name):
                    kind.fields.append(statement.target.id)
        module.classes.append(kind)
        self._assign(node.name, [kind])

    def run_FunctionDef(self, node: ast.FunctionDef | ast.AsyncFunctionDef) -> None:
        function = self._defined(node, node.name)
        if kind := self.at.frame.space.kind:
            function.owner, function.kind = kind, "method"
        for decorator in node.decorator_list:
            self.evaluate(decorator)
            name = getattr(decorator, "id", None) or getattr(decorator, "attr", "")
            function.kind = _METHOD_KINDS.get(name, function.kind)
            if name in ("setter", "deleter"):
                return
        self._assign(node.name, [function])

    run_AsyncFunctionDef = run_FunctionDef

    def _defined(self, node: Definition, name: str) -> Function:
        frame, given = self.at.frame, node.args
        positional = [*given.posonlyargs, *given.args]
        pairs = [*zip(positional[::-1], given.defaults[::-1], strict=False)]
        defaults = {
            each.arg: self.evaluate(default)
            for each, default in (*pairs, *zip(given.kwonlyargs, given.kw_defaults, strict=True))
            if default is not None
        }
        for each in (*positional, *given.kwonlyargs):
            if isinstance(each.annotation, (ast.Call, ast.Subscript)):  # as for pydantic
                self.evaluate(each.annotation)
        function = Function(
            f"{frame.module.name}.{name}", self.at.spot(node), frame.space, defaults
        )
        if frame.function or isinstance(node, ast.Lambda):
            function.node = node
        (frame.inner if frame.function else frame.module.functions).append(function)
        return function

    # Names

    def bind(self, target: ast.expr, values: Values) -> None:
        if isinstance(target, ast.Name):
            self._assign(target.id, values)
        elif isinstance(target, ast.Attribute):
            for owner in self.evaluate(target.value):
                self.calls.set_attribute(owner, target.attr, values)
        elif isinstance(target, ast.Subscript):
            keys = self.evaluate(target.slice)
            for whole in self.evaluate(target.value):
                if type(whole) is Table:
                    containers.store(whole, keys, values, self.at.is_certain(whole, keys + values))
                elif type(whole) is Unknown:
                    note_changed(whole)
                elif type(whole) is Items:
                    self.at.change(whole, "insert", Arguments([values]), target)
        elif isinstance(target, (ast.Tuple, ast.List)):
            index = 0
            size = len(target.elts)  # a string of another length cannot be what is unpacked
            values = [x for x in values if type(x) is not Text or len(x.value) == size] or [
                Unknown()
            ]
            for position, each in enumerate(target.elts):
                if isinstance(each, ast.Starred):
                    self.bind(each.value, [Items([any_element(as_items(values))], False)])
                    index = position + 1 - len(target.elts)
                else:
                    parts = [containers.subscripted(value, [index]) for value in values]
                    self.bind(each, parts[0] if len(parts) == 1 else union(*parts))
                    index += 1

    def _assign(self, name: str, values: Values) -> None:
        space = self.at.frame.space
        if home := space.homes.get(name):
            home.names[name] = merged(home.names.get(name, []), values)
        else:
            space.names[name] = values

    def of_Name(self, node: ast.Name) -> Values:
        frame = self.at.frame
        if space := frame.space.owner_of(node.id):
            values = space.names[node.id]
            return self.at.settled(values if space is frame.space else uncut(values))
        for source in reversed(frame.module.starred):
            name = source.attribute(node.id)
            found = self.at.settled([name])
            if found != [name] or self.at.is_built_in(name):
                return found
        if hasattr(builtins, node.id):
            return [Imported(f"builtins.{node.id}", (), ())]
        return [Unknown(f"it is not known what {node.id} is")]

    def of_Attribute(self, node: ast.Attribute) -> Values:
        found = self.calls.attribute(self.evaluate(node.value), node.attr)
        for each in found:  # whoever gets such a method will call it
            if type(each) is Bound and type(each.owner) is Use:
                self.at.uses.call_method(each.owner, each.method, Arguments([]), self.at.spot(node))
        return found

    # Expressions

    def evaluate(self, node: ast.AST) -> Values:
        values: Values = self._expressions.get(type(node), self._of_other)(node)
        self.at.run.effort -= len(values)
        return values

    def _of_other(self, node: ast.AST) -> Values:
        self._run_parts(node)
        return [Unknown()]

    def of_Constant(self, node: ast.Constant) -> Values:
        value = node.value
        if isinstance(value, (str, bytes)):
            return [self.at.strings.literal(value, self.at.spot(node))]
        is_plain = value is None or (isinstance(value, int) and value <= _LARGEST_NUMBER)
        return [value if is_plain else Unknown()]

    def of_NamedExpr(self, node: ast.NamedExpr) -> Values:
        values = self.evaluate(node.value)
        self.bind(node.target, values)
        return values

    def of_Await(self, node: ast.Await) -> Values:
        return self.evaluate(node.value)

    def of_Yield(self, node: ast.Yield | ast.YieldFrom) -> Values:
        frame = self.at.frame
        frame.yields = frame.yields or Items([], made=frame.entered)
        how = "append" if isinstance(node, ast.Yield) else "extend"
        values = self.evaluate(node.value) if node.value else [None]
        self.at.change(frame.yields, how, Arguments([values]), node)
        return [Unknown()]

    of_YieldFrom = of_Yield

    def of_Lambda(self, node: ast.Lambda) -> Values:
        return [self._defined(node, "lambda")]

    def of_IfExp(self, node: ast.IfExp) -> Values:
        truth = self._truth(node.test)
        if truth is not None:
            return self.evaluate(node.body if truth else node.orelse)
        if_true, if_false = length_limits(node.test, self._number)
        return union(self._maybe(node.body, if_true), self._maybe(node.orelse, if_false))

    def _maybe(self, node: ast.expr, limits: Limits) -> Values:
        names = self.at.frame.space.names
        unlimited = {name: names[name] for name in limits if name in names}
        self._limit(limits)
        with self.at.uncertain():
            values = self.evaluate(node)
        names.update(unlimited)
        return values

    def of_BoolOp(self, node: ast.BoolOp) -> Values:
        stops_at = isinstance(node.op, ast.Or)
        found: Values = []
        limits: Limits = {}
        is_reached = True
        may_decide = self.at.frame.is_followed
        for operand in node.values:
            values = self._maybe(operand, limits)
            if is_reached and operand is node.values[-1]:
                found += values
            elif is_reached:
                found += [each for each in values if truth_of([each]) in (None, stops_at)]
                is_sure = may_decide and not any(map(self._may_change, ast.walk(operand)))
                is_reached = not (is_sure and truth_of(values) == stops_at)
            limits |= length_limits(operand, self._number)[stops_at]
        return found

    def of_Compare(self, node: ast.Compare) -> Values:
        sides = [self.evaluate(each) for each in (node.left, *node.comparators)]
        if len(sides) > 2 or len(sides[0]) * len(sides[1]) > _MOST_COMPARED:
            return [Unknown()]
        return [compared(node.ops[0], left, right) for left in sides[0] for right in sides[1]]

    def of_UnaryOp(self, node: ast.UnaryOp) -> Values:
        values = self.evaluate(node.operand)
        if isinstance(node.op, ast.Not):
            return [Unknown() if (truth := truth_of(values)) is None else not truth]
        change: Any = {ast.USub: operator.neg, ast.Invert: operator.invert}.get(type(node.op), int)
        return [change(each) if type(each) is int else unknown_from(each) for each in values]

    def of_BinOp(self, node: ast.BinOp) -> Values:
        left, right = self.evaluate(node.left), self.evaluate(node.right)
        return self._combined(node.op, left, right, self.at.spot(node))

    def _combined(self, sign: ast.operator, lefts: Values, rights: Values, spot: Spot) -> Values:
        def combined(left: Any, right: Any) -> Values:
            kinds = type(left), type(right)
            if isinstance(left, int) and isinstance(right, int) and type(sign) in _ARITHMETIC:
                number = _ARITHMETIC[type(sign)](left, right)
                return [int(number) if abs(number) <= _LARGEST_NUMBER else Unknown()]
            match sign:
                case ast.Add() if Text in kinds and None not in (left, right):
                    return [self.at.strings.joined([left, right], spot)]
                case ast.Add() | ast.BitOr() if Items in kinds or Table in kinds:
                    whole = Items([]) if Items in kinds else Table({})
                    for each in (left, right):
                        self.at.change(whole, "update", Arguments([[each]]), None)
                    return [whole]
                case ast.Mult() if Text in kinds:
                    text, times = (left, right) if type(left) is Text else (right, left)
                    return [self.at.strings.repeated(text, times, spot)]
                case ast.Mod() if type(left) is Text:
                    return self.at.strings.percent(left, right, spot)
                case ast.BitOr() if int in kinds:  # the flags that are known still count
                    return [left, right]
            return [unknown_from(left, right)]

        found = each_way(combined, [lefts, rights])
        return union(*[each if type(each) is list else [each] for each in found])

    def of_JoinedStr(self, node: ast.JoinedStr) -> Values:
        spot = self.at.spot(node)
        parts = [self.evaluate(each) for each in node.values]
        return each_way(
            lambda *each: self.at.strings.built(map(strings.shown, each), each, spot, False), parts
        )

    def of_FormattedValue(self, node: ast.FormattedValue) -> Values:
        spot = self.at.spot(node)
        conversion = chr(node.conversion) if node.conversion > 0 else None
        values = self.evaluate(node.value)
        if node.format_spec is None and not conversion:
            return values
        specs = self.evaluate(node.format_spec) if node.format_spec else [Text("", False, spot, ())]
        return each_way(
            lambda x, spec: self.at.strings.field(x, conversion, spec, spot), [values, specs]
        )

    def of_Tuple(self, node: ast.Tuple | ast.List | ast.Set) -> Values:
        items = Items([])
        found = [items]
        for each in node.elts:
            if not isinstance(each, ast.Starred):
                values = self.evaluate(each)
                for items in found:
                    items.is_exact &= not items.more
                    items.elements.append(values)
                continue
            choices = self.evaluate(each.value)
            if len(found) == 1 and 1 < len(choices) <= _MOST_UNPACKED:
                found = [containers.copied(items, self.at.strings) for _ in choices]
                for items, choice in zip(found, choices, strict=True):
                    containers.extend(items, as_items([choice]), True, self.at.strings)
            else:
                for items in found:
                    containers.extend(items, as_items(choices), True, self.at.strings)
        return found

    of_List = of_Set = of_Tuple

    def of_Dict(self, node: ast.Dict) -> Values:
        table = Table({})
        for key, value in zip(node.keys, node.values, strict=True):
            if key is None:
                containers.update(table, self.evaluate(value), True, self.at.strings)
            else:
                containers.store(table, self.evaluate(key), self.evaluate(value), True)
        if ("pattern", False) in table.entries and ("type", False) in table.entries:
            patterns, kinds = (table.entries[key, False][1] for key in ("pattern", "type"))
            if any(getattr(each, "value", "") == "string" for each in within(kinds)):
                self.calls.handed_over("json-schema", Arguments([patterns]), node)
        return [table]

    def of_Subscript(self, node: ast.Subscript) -> Values:
        wholes = self.evaluate(node.value)
        if isinstance(cut := node.slice, ast.Slice):
            ends = [self.evaluate(x) if x else [None] for x in (cut.lower, cut.upper, cut.step)]
            return each_way(partial(containers.sliced, self.at.strings), [wholes, *ends])
        keys = self.evaluate(node.slice)
        return union(*[containers.subscripted(whole, keys) for whole in wholes])

    def of_ListComp(self, node: Comprehension) -> Values:
        whole = Table({}) if isinstance(node, ast.DictComp) else Items([])

        def add(is_one: bool) -> None:
            if isinstance(node, ast.DictComp) and isinstance(whole, Table):
                containers.store(whole, self.evaluate(node.key), self.evaluate(node.value), is_one)
            elif not isinstance(node, ast.DictComp) and isinstance(whole, Items):
                whole.elements.append(self.evaluate(node.elt))
                whole.is_exact &= is_one

        def loop(generators: list[ast.comprehension], iterables: Values, is_one: bool) -> None:
            first, *others = generators
            for values, is_one_turn in self._turns(iterables, node):
                self.bind(first.target, values)
                truths = [self._truth(test, may_decide=is_one_turn) for test in first.ifs]
                if False in truths:
                    continue
                is_sure = is_one and is_one_turn and all(truths)
                if others:
                    loop(others, self.evaluate(others[0].iter), is_sure)
                else:
                    add(is_sure)

        iterables = self.evaluate(node.generators[0].iter)
        with self.at.inside(Namespace(self.at.frame.space)):
            loop(node.generators, iterables, True)
        return [whole]

    of_SetComp = of_GeneratorExp = of_DictComp = of_ListComp

    def of_Call(self, node: ast.Call) -> Values:
        target = node.func
        if not isinstance(target, ast.Attribute):
            return self.calls.call(self.evaluate(target), self._arguments(node), node)
        owners = self.evaluate(target.value)
        functions = self.calls.attribute(owners, target.attr)
        arguments = self._arguments(node)
        if f"*.{target.attr}" in self.at.takers and not {Text, Items}.issuperset(map(type, owners)):
            if found := self.calls.handed_over(f"*.{target.attr}", arguments, node):
                return found
        if Unknown in map(type, owners):
            self.at.uses.blind_calls.add(target.attr)
        return self.calls.call(functions, arguments, node)

    def _arguments(self, node: ast.Call) -> Arguments:
        found = Arguments([])
        for each in node.args:
            if not isinstance(each, ast.Starred):
                values = self.evaluate(each)
                if not found.more_positional:
                    found.positional.append(values)
                continue
            items = as_items(self.evaluate(each.value))
            if items.is_exact and not found.more_positional:
                found.positional += items.elements
            if items.more or not items.is_exact:
                found.more_positional = found.more_positional or items.more or Unknown()
        for keyword in node.keywords:
            values = self.evaluate(keyword.value)
            if keyword.arg:
                found.named[keyword.arg] = values
                continue
            for table in values:
                if type(table) is Table:
                    for key, held in table.entries.values():
                        if type(key) is Text:
                            found.named[key.value] = held
                if type(table) is not Table or table.more:
                    found.more_named = unknown_from(getattr(table, "more", table))
        return found


def _joined(branches: list[dict[str, Values]]) -> dict[str, Values]:
    joined = branches[0]
    for names in branches[1:]:
        for name, values in names.items():
            if joined.setdefault(name, values) is not values:
                joined[name] = union(joined[name], values)
    return joined


def _cut(value: Any, limit: int) -> Any:
    if type(value) is not Unknown:
        return value
    return value.cut_to(max(0, limit if value.longest is None else min(limit, value.longest)))


def _is_read_in(target: ast.expr, value: ast.expr) -> bool:
    if not isinstance(target, ast.Name) or not isinstance(value, (ast.BinOp, ast.JoinedStr)):
        return False
    return any(isinstance(each, ast.Name) and each.id == target.id for each in ast.walk(value))
