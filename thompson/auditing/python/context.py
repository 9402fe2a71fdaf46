"""Where the reading has come to: the calls that are open, and how sure it is that code runs."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Protocol

from thompson import compile
from thompson.auditing.libraries import Takers
from thompson.auditing.python import containers, standard
from thompson.auditing.python.strings import Strings
from thompson.auditing.python.uses import Uses
from thompson.auditing.python.values import (
    Activation,
    Arguments,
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
    Values,
    tick,
    within,
)

Definition = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda

# Values that may be worked out for one function or top-level statement, with all that it calls.
# After that, loops are read once and only wrappers are followed; after twice that, no call is.
EFFORT = 30_000
# Following every call that builds a string takes long, and elsewhere they seldom build a pattern.
ABOUT_PATTERNS = compile(r"(?i)\bre\.|regex|pattern|compile\(|match\(|search\(|find[ai]|\bsubn?\(")


class Modules(Protocol):
    def resolve(self, name: Imported, is_called: bool = False) -> Values: ...
    def imported(self, module: Module, parts: Sequence[str], level: int) -> Imported: ...
    def node_of(self, function: Function) -> Definition: ...


@dataclass
class Run:
    """The reading of a function in general or of a top level, with the calls that it follows."""

    stack: list[Activation]
    effort: int = EFFORT
    certain_since: int = field(default_factory=tick)  # a change to an older object may not happen
    jumped_at: int = 0  # when a `break` or `continue` of the current loop was last met
    is_replay: bool = False
    is_thorough: bool = True  # it follows every call that builds a string


class Context:
    """`run` and `frame` are the innermost. A run waits while another that it needs is read."""

    def __init__(self, modules: Modules, takers: Takers) -> None:
        self.modules = modules
        self.takers = takers
        self.uses = Uses({way.linear_without for ways in takers.values() for way in ways} - {""})
        self.strings = Strings(self.uses.note_text)
        self.runs: list[Run] = []
        self.run: Any = None
        self.frame: Any = None
        self._built_in = {*takers, *standard.FUNCTIONS, *standard.CONSTANTS}

    @contextmanager
    def new_run(self, frame: Activation) -> Iterator[None]:
        self.runs.append(Run([frame]))
        saved = self.run, self.frame
        self.run, self.frame = self.runs[-1], frame
        try:
            yield
        except RecursionError:
            line = frame.function.spot.region[0] if frame.function else 0
            frame.module.code.skip("a part of it is nested too deeply", line)
        finally:
            self.runs.pop()
            self.run, self.frame = saved

    @contextmanager
    def entered(self, frame: Activation) -> Iterator[None]:
        run, outer = self.run, self.frame
        jumped_at = run.jumped_at
        run.stack.append(frame)
        self.frame = frame
        try:
            yield
        finally:
            run.stack.pop()
            run.jumped_at = jumped_at
            self.frame = outer

    @contextmanager
    def uncertain(self) -> Iterator[None]:
        """For code that may not run, or may run many times."""
        run = self.run
        since, run.certain_since = run.certain_since, tick()
        try:
            yield
        finally:
            run.certain_since = max(since, run.jumped_at)

    @contextmanager
    def inside(self, space: Namespace) -> Iterator[None]:
        outer, self.frame.space = self.frame.space, space
        try:
            yield
        finally:
            self.frame.space = outer

    def spot(self, node: Any) -> Spot:
        region = node.lineno, node.col_offset, node.end_lineno, node.end_col_offset
        return Spot(self.frame.module, region)

    def is_certain(self, changed: Items | Table | Instance, values: Values) -> bool:
        """Whether a change surely happens, once. A function that stores its argument `stores`."""
        function = self.frame.function
        if function and not function.stores and changed.made < self.frame.entered:
            function.stores = any(comes_from(function, each) for each in within(values))
        return bool(changed.made >= self.run.certain_since)

    def settled(self, values: Values) -> Values:
        """With the imported names looked up."""
        if Imported not in map(type, values):
            return values
        found: Values = []
        for value in values:
            if type(value) is not Imported:
                found.append(value)
            elif value.name in standard.CONSTANTS:
                constant = standard.CONSTANTS[value.name]
                spot = Spot(self.frame.module, (1, 0, 1, 0))
                found.append(Text(constant, False, spot, ()) if type(constant) is str else constant)
            elif self.is_built_in(value):
                found.append(value)
            else:
                for each in self.modules.resolve(value):
                    is_known = type(each) is Imported and self.is_built_in(each)
                    found += self.settled([each]) if is_known else [each]
        return found

    def is_built_in(self, name: Imported) -> bool:
        """Whether we know it without reading it."""
        return name.name in self._built_in

    def change(self, whole: Items | Table, name: str, arguments: Arguments, node: Any) -> Values:
        """A method of a list or a dictionary, which may change it."""
        stored = arguments.every() if name not in ("get", "pop") else []
        is_certain = self.is_certain(whole, stored)
        if isinstance(whole, Items):
            return containers.method_of_items(whole, name, arguments, is_certain, self.strings)
        if name != "update":
            return containers.method_of_table(whole, name, arguments, is_certain, self.strings)
        for others in arguments.positional:
            containers.update(whole, others, is_certain, self.strings)
        if arguments.named or arguments.more_named:
            named = containers.keywords(arguments, self.spot(node))
            containers.update(whole, [named], is_certain, self.strings)
        return [None]


def comes_from(function: Function, value: Any) -> bool:
    """From one of its parameters."""
    doubt = value.doubt if type(value) is Text else value
    return type(doubt) is Unknown and function in doubt.of
