"""What an expression may stand for, besides an integer, a truth value or None."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, count, islice
from pathlib import Path
from typing import Any, NamedTuple

from thompson import compile
from thompson.auditing.sites import Call
from thompson.auditing.sources.code import Code, Region

Values = list[Any]  # each that it may have
MOST_VALUES = 2_000  # of one expression, beyond which the rest are unknown
# Characters for private use stand for a part that is not known: anything, or escaped text.
# They are far from the ends of the ranges that patterns name.
HOLE, ESCAPED_HOLE = "\U0010f3a7", "\U0010f3a8"
_MOST_MERGED = 8
_NESTING = 3  # levels of containers that are looked into
_MOST_LOOKED_AT = 300  # values in them
_REPEAT = compile(r"(?:[^\s*+,(\[]|\\.|\) +)(?:[*+]|\{,?\d)| [*+](?:$|[^\w *+])")
tick = count().__next__  # orders the making of objects against the entering of branches


class Spot(NamedTuple):
    """Where an expression is written."""

    module: Module
    region: Region


@dataclass(eq=False, slots=True)
class Unknown:
    """`of` has the functions whose parameters it comes from, so that their callers may know it."""

    why: str = "it is made at run time"
    of: frozenset[Function] = frozenset()
    longest: int | None = None  # if it is a string that is known to be cut
    may_be_impossible: bool = False  # the string joins parts that may exclude each other

    def cut_to(self, longest: int | None) -> Unknown:
        return self if longest == self.longest else replace(self, longest=longest)


@dataclass(eq=False, slots=True)
class Text:
    """A string, or bytes read as Latin-1. `doubt` is set if it has holes, or may be otherwise."""

    value: str
    is_bytes: bool
    spot: Spot
    literals: tuple[Spot, ...]
    doubt: Unknown | None = None
    row: Spot | None = None  # in the table that a loop took it from


@dataclass(eq=False, slots=True)
class Items:
    """A list, a tuple or a set. Unless it `is_exact`, some of its `elements` may not be there."""

    elements: list[Values]
    is_exact: bool = True
    more: Unknown | None = None  # any others
    made: int = field(default_factory=tick)
    optional: frozenset[object] = frozenset()  # what tells apart those that were added in a branch


@dataclass(eq=False, slots=True)
class Table:
    """A dictionary. `entries` has each key and its value, by the key's `identity`."""

    entries: dict[object, tuple[Any, Values]]
    is_exact: bool = True
    more: Unknown | None = None
    made: int = field(default_factory=tick)


@dataclass(eq=False)
class Use:
    """A compiled pattern. `pattern` is a `Text` or an `Unknown`."""

    spot: Spot
    call: Spot
    pattern: Any
    flags: int
    engine: str
    origin: str
    doubt: Unknown | None
    calls: set[Call] = field(default_factory=set)
    callers: dict[Module, Spot] = field(default_factory=dict)  # one of those calls in each
    passed_to: str = ""  # a function whose calls on it are not known
    linear_without: str = ""
    # If it is in doubt, it is a use only for the callers of these functions that are not followed.
    waits_for: set[Function] | None = None


class Imported(NamedTuple):
    """A module, or a name that no file of the project defines."""

    name: str  # in full, with dots
    parts: tuple[str, ...]
    roots: tuple[Path, ...]  # the folders from which the `parts` lead to it

    def attribute(self, name: str) -> Imported:
        return Imported(f"{self.name}.{name}", (*self.parts, name), self.roots)


@dataclass(eq=False)
class Namespace:
    """The names of a module, of a class, or of one run of a function."""

    outer: Namespace | None = None
    kind: Class | None = None  # if they are a class's
    names: dict[str, Values] = field(default_factory=dict)
    homes: dict[str, Namespace] = field(default_factory=dict)  # of global and nonlocal names

    def owner_of(self, name: str) -> Namespace | None:
        space: Namespace | None = self
        while space is not None:
            if name in space.names and (space is self or not space.kind):
                break
            space = space.outer
        return space


@dataclass(eq=False)
class Module:
    name: str
    code: Code
    roots: tuple[Path, ...]  # for its absolute imports
    space: Namespace = field(default_factory=Namespace)
    starred: list[Imported] = field(default_factory=list)  # of `from … import *`
    imports: set[str] = field(default_factory=set)  # the top packages
    functions: list[Function] = field(default_factory=list)  # still to be read in general
    classes: list[Class] = field(default_factory=list)
    is_finished: bool = False  # its top level has been read


@dataclass(eq=False)
class Function:
    """One that is defined inside another keeps its `node`. Others are parsed again when needed."""

    name: str
    spot: Spot
    closure: Namespace
    defaults: dict[str, Values]
    node: ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda | None = None
    owner: Class | None = None
    kind: str = "function"  # or method, classmethod or property
    # What reading it in general has shown
    results: Values | None = None
    was_read_early: bool = False  # while names that it uses may not have been bound
    takes_pattern: bool = False
    touches_patterns: bool = False
    attributes: set[str] = field(default_factory=set)  # those of its `self` that it reads
    changes_argument: bool = False  # a list or a dictionary
    wasted: int = 0  # effort in following calls that showed no new pattern
    builds: bool = False  # what it returns may be a pattern that its arguments decide
    stores: bool = False  # an argument, in an object that outlives the call


@dataclass(eq=False)
class Class:
    """`any_instance` has the attributes that its methods set when they are read in general."""

    name: str
    spot: Spot
    space: Namespace
    bases: Values
    is_read: bool = False  # its methods, in general
    fields: list[str] = field(default_factory=list)  # the annotated names, as for a dataclass
    any_instance: Instance = field(init=False)

    def __post_init__(self) -> None:
        self.any_instance = Instance(self, None)

    def methods(self) -> dict[str, Function]:
        """Its own, and those that it inherits."""
        members: dict[str, Values] = {}
        for kind in self.lineage()[::-1]:
            members |= kind.space.names if type(kind) is Class else {}
        return {
            name: value
            for name, values in members.items()
            for value in values
            if type(value) is Function and value.kind != "function"
        }

    def lineage(self) -> Values:
        """Itself and its ancestors, nearest first. One from a library is `Imported`."""
        found: Values = [self]
        for each in found:
            if isinstance(each, Class):
                found += [base for base in each.bases if base not in found]
        return found


@dataclass(eq=False)
class Instance:
    kind: Class
    spot: Spot | None  # of the call that made it
    attributes: dict[str, Values] = field(default_factory=dict)
    is_open: bool = False  # any attribute may have been set by a name that is not known
    made: int = field(default_factory=tick)


@dataclass(eq=False)
class Activation:
    """One run of a module's top level or of a function. It has a `spot` if a call is followed."""

    module: Module
    space: Namespace
    function: Function | None = None
    owner: Any = None  # its `self` or `cls`
    spot: Spot | None = None
    given: Values = field(default_factory=list)
    is_followed: bool = False
    results: Values = field(default_factory=list)
    unknown_loops: int = 0  # open ones, whose body is read once for any number of turns
    yields: Items | None = None
    inner: list[Function] = field(default_factory=list)  # those that it has defined
    entered: int = field(default_factory=tick)


@dataclass(eq=False, slots=True)
class Arguments:
    """Those of a call. The `more` ones are set if `*` or `**` may give others."""

    positional: list[Values]
    named: dict[str, Values] = field(default_factory=dict)
    more_positional: Unknown | None = None
    more_named: Unknown | None = None

    def get(self, *places: int | str) -> Values | None:
        """The argument at one of these positions, or of one of these names."""
        for place in places:
            if place in self.named:
                return self.named[str(place)]
            if isinstance(place, int) and 0 <= place < len(self.positional):
                return self.positional[place]
        return None

    def possible(self, *places: int | str) -> Values | None:
        """As `get`, but unknown if it may be among the others."""
        others = [self.more_named if type(p) is str else self.more_positional for p in places]
        return self.get(*places) or [each for each in others if each][:1] or None

    def every(self) -> Values:
        return [each for values in (*self.positional, *self.named.values()) for each in values]

    def after(self, first: Arguments) -> Arguments:
        return Arguments(
            first.positional + ([] if first.more_positional else self.positional),
            first.named | self.named,
            first.more_positional or self.more_positional,
            first.more_named or self.more_named,
        )


@dataclass(eq=False)
class Partial:
    function: Any
    arguments: Arguments


class Bound(NamedTuple):
    """A method with its object. It is a `Function`, or the name of one of a built-in type."""

    method: Any
    owner: Any


class Super(NamedTuple):
    after: Class
    owner: Any


def identity(value: Any) -> object:
    """Equal for two values that are the same to a pattern."""
    if type(value) is Text:
        return value.value, value.is_bytes
    return value if value is None or isinstance(value, (int, Imported)) else id(value)


def union(*lists: Values) -> Values:
    if len(lists) == 1 and len(lists[0]) == 1:
        return lists[0]
    found: dict[object, Any] = {}
    for values in lists:
        for value in values:
            if type(value) is Text:
                found.setdefault((value.value, value.spot, value.row), value)
            elif type(value) is Unknown:
                same = found.setdefault((Unknown, value.longest), value)
                if not value.of <= same.of:
                    found[Unknown, value.longest] = replace(same, of=same.of | value.of)
            else:
                found.setdefault(identity(value), value)
    values = list(found.values())
    if len(values) > MOST_VALUES:
        values[MOST_VALUES:] = [Unknown(f"it may have more than {MOST_VALUES:,} values")]
    return values


def merged(old: Values, new: Values) -> Values:
    """For a name that many calls may set. It keeps only so many objects that have no pattern."""
    if len(old) >= _MOST_MERGED:
        new = [each if is_like_pattern(each) else unknown_from(each) for each in new]
    values = union(old, uncut(new))
    return [each for each in values if each is not None] or values


def within(values: Iterable[Any]) -> Iterator[Any]:
    """These values, and the first of those in their containers and their own attributes."""
    return islice(_within(values, _NESTING), _MOST_LOOKED_AT)


def _within(values: Iterable[Any], levels: int) -> Iterator[Any]:
    for value in values:
        yield value
        kind = type(value)
        if kind is Items and levels:
            yield from _within(chain.from_iterable(value.elements), levels - 1)
        elif kind is Table and levels:
            for key, held in value.entries.values():
                yield from _within((key, *held), levels - 1)
        elif kind is Instance and value.spot and levels:
            yield from _within(chain.from_iterable(value.attributes.values()), levels - 1)


def holds(values: Iterable[Any], *kinds: type) -> bool:
    return any(type(value) in kinds for value in within(values))


def has_repeat(source: str) -> bool:
    return _REPEAT.search(source) is not None


def is_like_pattern(value: Any) -> bool:
    """Whether it is worth following. A string with no repeat could not be slow."""
    return type(value) is Use or (type(value) is Text and has_repeat(value.value))


def reads_own(method: Function, owner: Instance | Class) -> Values:
    """What it reads of the attributes of this very object, or of this very subclass."""
    kind = owner.kind if isinstance(owner, Instance) else owner
    tables = [kind.space.names, kind.any_instance.attributes]
    if isinstance(owner, Instance) and owner.spot:
        tables = [owner.attributes]
    return [each for table in tables for name in method.attributes for each in table.get(name, ())]


def reads_pattern(method: Function, owner: Instance | Class) -> bool:
    read = reads_own(method, owner)
    kind = owner.kind if isinstance(owner, Instance) else owner
    if read and any(each.takes_pattern for each in kind.methods().values()):
        return True  # then whatever it holds may be one
    return any(map(is_like_pattern, within(read)))


def doubt_in(values: Iterable[Any]) -> Unknown | None:
    """One that stands for all that is not known of these values."""
    doubts = []
    for value in values:
        if type(value) is Text:
            doubts += [value.doubt] if value.doubt else []
        elif type(value) is Unknown:
            doubts.append(value)
        elif type(value) is Imported:
            doubts.append(Unknown(f"{value.name} is not in the project's files"))
        elif not (value is None or isinstance(value, int)):
            doubts.append(Unknown())
    if len(doubts) < 2:
        return doubts[0].cut_to(None) if doubts else None
    functions = frozenset().union(*[each.of for each in doubts])
    return Unknown(doubts[0].why, functions, None, any(each.may_be_impossible for each in doubts))


def uncut(values: Values) -> Values:
    """For a name that code which is read later may set to a longer text."""
    return [each.cut_to(None) if type(each) is Unknown else each for each in values]


def unknown_from(*values: Any) -> Unknown:
    return doubt_in(values) or Unknown()
