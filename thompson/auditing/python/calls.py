"""Calls and attributes: which calls are followed, and what the others are taken to give."""

from __future__ import annotations

import ast
import builtins
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

from thompson.auditing.python import containers, standard, strings
from thompson.auditing.python.conditions import is_instance
from thompson.auditing.python.context import ABOUT_PATTERNS, EFFORT, Context, Definition, comes_from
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
    Namespace,
    Partial,
    Spot,
    Super,
    Table,
    Text,
    Unknown,
    Use,
    Values,
    holds,
    is_like_pattern,
    merged,
    reads_own,
    reads_pattern,
    uncut,
    union,
    within,
)
from thompson.auditing.sites import MODES

SETUPS = ("__init__", "__post_init__", "__new__", "setUp", "setUpClass", "setup")
_DEEPEST_CALLS = 10
_DEEPEST_READS = 30  # functions that wait for another to be read in general
_MOST_WASTED = 2_000  # effort on one function; after that it is followed only for a likely pattern
_CHANGES = {"append", "extend", "add", "insert", "update", "setdefault"}
_SAME_SOURCE = {*strings.METHODS, "items", "keys", "values", "get", "copy"}  # methods of an unknown


class Calls:
    """`run_body` reads a function's body in the current frame.

    `instances` collects the objects that were made with their arguments known.
    """

    def __init__(self, at: Context, run_body: Callable[[Definition], None]) -> None:
        self.at = at
        self.instances: list[Instance] = []
        self._run_body = run_body
        self._done: set[Spot | None] = set()  # the outermost calls that have been followed
        self._accessors = {
            name.split(".")[1] for name in at.takers if name.count(".") > 1 and name[0] == "*"
        }

    def read_in_general(self, function: Function) -> Values:
        """What it may return."""
        module = function.spot.module
        is_stale = function.was_read_early and module.is_finished
        if (function.results is None or is_stale) and len(self.at.runs) < _DEEPEST_READS:
            frame = self._general_frame(function)
            with self.at.new_run(frame):
                source = module.code.lines(function.spot.region[0], function.spot.region[2])
                self.at.run.is_thorough = bool(ABOUT_PATTERNS.search(source))
                self._read_body(function, frame)
        return function.results or [Unknown(f"it comes from {function.name}()")]

    def read_methods(self, kind: Class) -> None:
        """Those that set an object up come first."""
        if not kind.is_read:
            kind.is_read = True
            for method in sorted(kind.methods().values(), key=is_no_setup):
                self.read_in_general(method)

    def _general_frame(self, function: Function) -> Activation:
        function.results = []
        function.was_read_early = not function.spot.module.is_finished
        frame = Activation(function.spot.module, Namespace(function.closure), function)
        parameters = _parameters(self.at.modules.node_of(function).args)
        for name in parameters:
            why = f"it is the parameter {name} of {function.name.rpartition('.')[2]}()"
            defaults = [each for each in function.defaults.get(name, ()) if each is not None]
            frame.space.names[name] = [Unknown(why, frozenset([function])), *defaults]
        if function.owner and function.kind != "function" and parameters:
            is_of_class = function.kind == "classmethod"
            frame.owner = function.owner if is_of_class else function.owner.any_instance
            frame.space.names[parameters[0]] = [frame.owner]
        return frame

    def _read_body(self, function: Function, frame: Activation) -> Values:
        self._run_body(self.at.modules.node_of(function))
        for inner in frame.inner:  # on this stack, since they may use this call's arguments
            if inner.results is None and (self.at.run.effort > 0 or not frame.is_followed):
                with self.at.entered(self._general_frame(inner)), self.at.uncertain():
                    self._read_body(inner, self.at.frame)
        results = [frame.yields] if frame.yields else frame.results or [Unknown()]
        if not frame.is_followed:
            function.results = results
            function.builds = any(_is_built_by(function, each) for each in within(results))
        return results

    def replay(self, function: Function, owner: Any) -> None:
        """Read a method for an object or a subclass that has patterns of its own."""
        is_subclass = not (type(owner) is Instance and owner.spot)
        reads = reads_own(function, owner) if is_subclass else reads_pattern(function, owner)
        if function.takes_pattern or (function.touches_patterns and reads):
            module = function.spot.module
            with self.at.new_run(Activation(module, module.space)):
                self.at.run.is_replay = True
                self.at.run.is_thorough = function.takes_pattern
                unknown = Unknown(f"it is a parameter of {function.name}()", frozenset([function]))
                self._follow(function, Arguments([], {}, unknown, unknown), owner, None)

    def attribute(self, owners: Values, name: str) -> Values:
        found = [self._attribute(owner, name) for owner in owners if owner is not None]
        return (found[0] if len(found) == 1 else union(*found)) or [Unknown()]

    def _attribute(self, owner: Any, name: str) -> Values:
        kind = type(owner)
        if kind is Imported and name not in self._accessors:
            return self.at.settled([owner.attribute(name)])
        if kind in (Instance, Class, Super):
            return self._member(owner, name)
        if kind in (Unknown, Imported) and name in self._accessors:
            return [Imported(f"*.{name}", (), ())]
        if kind is Unknown and name in _CHANGES:
            note_changed(owner)
        if kind in (Use, Unknown) and name in MODES:
            if name != "split" or kind is Use or self.at.frame.owner:  # a string has one too
                self.at.uses.touch(self.at.run.stack)
            return [Bound(name, owner)]
        if kind is Use and name in ("pattern", "flags"):
            return [owner.pattern if name == "pattern" else owner.flags]
        if kind is Text and name not in strings.METHODS:
            return [owner] if name == "value" else []  # as of a member of an enumeration
        if kind in (Text, Items, Table) or (kind is Unknown and name in _SAME_SOURCE):
            return [Bound(name, owner)]
        return [owner.cut_to(None) if kind is Unknown else Unknown()]

    def _member(self, through: Instance | Class | Super, name: str) -> Values:
        owner = through.owner if isinstance(through, Super) else through
        kind: Class = owner.kind if isinstance(owner, Instance) else owner
        if name == "__class__":
            return [kind]
        if name == "__dict__":
            _open_up(owner)
        for frame in self.at.run.stack:
            if frame.owner is owner and frame.function:
                frame.function.attributes.add(name)
        lineage = kind.lineage()
        if isinstance(through, Super):
            lineage = (
                lineage[lineage.index(through.after) + 1 :] if through.after in lineage else []
            )
        elif type(owner) is Instance and owner.spot and name in owner.attributes:
            return _if_open(owner.attributes[name], name, [owner])
        found: Values = []
        for each in lineage:
            if name == "__init__" and each.name in self.at.takers:
                return [Imported(each.name, (), ())]
            if type(each) is Class:
                found += each.any_instance.attributes.get(name, []) if owner is not kind else []
                if name in each.space.names:
                    for value in self.at.settled(each.space.names[name]):
                        found += self._as_member(value, owner, kind)
                    break
        is_field = any(type(each) is Class and name in each.fields for each in lineage)
        if not found or (is_field and type(owner) is Instance and not owner.spot):
            frame = self.at.frame
            readers = [frame.function] if frame.owner is owner and not frame.is_followed else []
            found.append(Unknown(f"the attribute {name} is set elsewhere", frozenset(readers)))
        instances = [each.any_instance for each in lineage if type(each) is Class]
        return _if_open(merged([], found), name, [owner, *instances])

    def _as_member(self, value: Any, owner: Any, kind: Class) -> Values:
        if type(value) is not Function or value.kind == "function":
            return [value]
        if value.kind == "classmethod":
            return [Bound(value, kind)]
        if owner is kind:
            return [value]
        if value.kind == "property":
            return self._call_function(value, Arguments([]), owner, None)
        return [Bound(value, owner)]

    def call(self, functions: Values, arguments: Arguments, node: ast.Call) -> Values:
        found = [self._call(function, arguments, node) for function in functions]
        return (found[0] if len(found) == 1 else union(*found)) or [Unknown()]

    def _call(self, function: Any, arguments: Arguments, node: ast.Call) -> Values:
        kind = type(function)
        if kind is Partial:
            return self._call(function.function, arguments.after(function.arguments), node)
        if kind is Bound and type(function.method) is str:
            return self._call_built_in_method(function.owner, function.method, arguments, node)
        if kind is Instance and type((found := self._member(function, "__call__"))[0]) is Bound:
            return self.call(found, arguments, node)
        owner = None
        if kind is Bound:
            function, owner = function
            kind = Function
        if kind in (Function, Class, Imported):
            if name := self.name_in_table(function):
                return self.handed_over(name, arguments, node) or [Unknown()]
            if function.name in standard.FUNCTIONS:
                call = partial(self.call, node=node)
                request = standard.Request(arguments, self.at.spot(node), self.at.strings, call)
                return standard.FUNCTIONS[function.name](request)
        if kind is Function:
            return self._call_function(function, arguments, owner, self.at.spot(node))
        if kind is Class:
            return self._construct(function, arguments, node)
        if kind is Imported:
            if reflected := self._reflect(function.name, arguments, node):
                return reflected
            if (found := self.at.modules.resolve(function, is_called=True)) != [function]:
                return self.call([x for x in found if type(x) is not Imported], arguments, node)
        name = getattr(node.func, "id", None) or getattr(node.func, "attr", "a function")
        self._lose_sight_of(arguments, node, name)
        return [Unknown(f"it comes from {name}()")]

    def name_in_table(self, function: Function | Class | Imported) -> str | None:
        name = function.name
        if isinstance(function, Function) and function.owner:
            name = f"{function.owner.name}.{name.rpartition('.')[2]}"
        return name if name in self.at.takers else None

    def handed_over(self, name: str, arguments: Arguments, node: ast.expr) -> Values | None:
        for taker in self.at.takers.get(name, ()):
            if found := self.at.uses.take(taker, arguments, self.at.spot(node), self.at.run.stack):
                return found
        return None

    def _lose_sight_of(self, arguments: Arguments, node: ast.Call, callee: str) -> None:
        """Unknown code may call a function with anything, and make any call on a pattern."""
        _note_passed(arguments, callee)
        for value in arguments.every():
            if type(value) is Partial and not value.arguments.positional:
                value = value.function
            elif type(value) is Bound:
                value = value.method
            if type(value) is Function:
                self.at.uses.unfollowed.add(value.spot)
            elif type(value) is Imported and value.name in self.at.takers:
                unknown = Unknown(f"{value.name} is passed on as a function")
                if self.at.takers[value.name][0].origin == "own":
                    self.handed_over(value.name, Arguments([[unknown]]), node)
            elif type(value) is Partial:
                self._call(value, Arguments([]), node)

    def set_attribute(self, owner: Any, name: str, values: Values) -> None:
        if type(owner) is Class:
            owner.space.names[name] = merged(owner.space.names.get(name, []), values)
        elif type(owner) is Instance:
            is_certain = self.at.is_certain(owner, values) and owner.spot
            old = owner.attributes.get(name, [])
            owner.attributes[name] = uncut(values) if is_certain else merged(old, values)

    def _reflect(self, name: str, arguments: Arguments, node: ast.Call) -> Values | None:
        """The built-in functions that look at objects and names."""
        frame = self.at.frame
        first, second = arguments.get(0), arguments.get(1)
        if name == "builtins.isinstance" and first and second:
            return union(each_way(is_instance, [first, second]))
        if name in ("importlib.import_module", "builtins.__import__") and first:
            if all(type(each) is Text and not each.doubt and each.value for each in first):
                return [
                    self.at.modules.imported(frame.module, x.value.split("."), 0) for x in first
                ]
        if name == "builtins.setattr" and first and second:
            for owner, key in product(first, second):
                if type(key) is Text and not key.doubt:
                    self.set_attribute(owner, key.value, arguments.get(2) or [Unknown()])
                else:
                    _open_up(owner)
            return [None]
        if name == "builtins.vars" and first:
            return self.attribute(first, "__dict__")
        if name == "builtins.super" and frame.owner and frame.function.owner:
            return [Super(frame.function.owner, frame.owner)]
        if name == "builtins.type" and first and all(type(each) is Instance for each in first):
            return [each.kind for each in first]
        if name == "builtins.getattr" and first and second:
            names = [each.value for each in second if type(each) is Text and not each.doubt]
            if len(names) < len(second):
                names = [*MODES] if holds(first, Use) else ["compile"] if _is_re(first) else []
            found = [self._attribute(x, each) for x in first if x is not None for each in names]
            is_sure = bool(found) and all(found) and not any(map(_is_unsure, first))
            return union(*found, [] if is_sure else arguments.get(2) or []) or None
        if name in ("builtins.globals", "builtins.locals", "builtins.vars") and not first:
            space = frame.module.space if name == "builtins.globals" else frame.space
            if self.at.strings.has_room_for(len(space.names)):
                return [containers.keywords(Arguments([], space.names), self.at.spot(node))]
        return None

    def _call_built_in_method(
        self, owner: Any, name: str, arguments: Arguments, node: ast.Call
    ) -> Values:
        if type(owner) is Text:
            return self.at.strings.method(owner, name, arguments, self.at.spot(node))
        if type(owner) in (Items, Table):
            return self.at.change(owner, name, arguments, node)
        if type(owner) is Use:
            self.at.uses.call_method(owner, name, arguments, self.at.spot(node))
        elif name in _SAME_SOURCE:
            return [strings.by_unknown_string(owner, name)]
        return [Unknown(f"it comes from {name}()")]

    def _construct(self, kind: Class, arguments: Arguments, node: ast.Call) -> Values:
        instance = Instance(kind, self.at.spot(node))
        has_patterns = any(map(is_like_pattern, within(arguments.every())))
        setup = self._member(instance, "__init__")[0]
        if type(setup) is Bound and type(setup.method) is Function:
            self.read_methods(kind)
            is_wrapper = setup.method.takes_pattern and setup.method.wasted <= _MOST_WASTED
            if not (has_patterns or is_wrapper) or not self._may_follow(setup.method):
                self.at.uses.unfollowed.add(setup.method.spot)
                return [kind.any_instance]
            self._follow(setup.method, arguments, instance, instance.spot)
        elif type(setup) is Imported:
            self._call(setup, arguments, node)
        else:
            ancestors = [each for each in kind.lineage()[::-1] if type(each) is Class]
            fields = [name for each in ancestors for name in each.fields]
            # pydantic's settings take any field from the environment.
            instance.is_open = any(each.name.endswith(".BaseSettings") for each in kind.lineage())
            for position, name in enumerate(fields):
                if given := arguments.possible(position, name):
                    default = [] if arguments.get(position, name) else self._member(instance, name)
                    instance.attributes[name] = uncut([*given, *default])
            if type(after := self._member(instance, "__post_init__")[0]) is Bound:
                self._call(after, Arguments([]), node)
        if self.at.run.is_replay and type(setup) is Bound:  # or replays would never end
            self.at.uses.unfollowed.add(setup.method.spot)
        elif instance.attributes:
            self.instances.append(instance)
        return [instance]

    def _call_function(
        self, function: Function, arguments: Arguments, owner: Any, spot: Spot | None
    ) -> Values:
        results = self.read_in_general(function)
        if self._matters(function, arguments.every(), owner, spot) and self._may_follow(function):
            return self._follow(function, arguments, owner, spot)
        self.at.uses.unfollowed.add(function.spot)
        _note_passed(arguments, function.name.rpartition(".")[2])
        return results

    def _matters(self, function: Function, given: Values, owner: Any, spot: Spot | None) -> bool:
        outermost = next((frame.spot for frame in self.at.run.stack if frame.spot), spot)
        if function.takes_pattern and (Text in map(type, given) or outermost not in self._done):
            return True
        if function.wasted > _MOST_WASTED and self.at.frame.function:
            if not any(map(is_like_pattern, given)):
                return False
        if function.takes_pattern:
            return True
        if function.changes_argument and holds(
            [x for x in given if type(x) in (Items, Table)], Text
        ):
            return True
        is_for_other = type(owner) is Instance and owner.spot
        is_for_other = is_for_other or (
            owner and owner is self.at.frame.owner and self.at.run.is_replay
        )
        if is_for_other and (function.touches_patterns or function.builds):
            if reads_pattern(function, owner) or self.at.run.is_replay:
                return True
        if Use in map(type, given):
            return True
        if any(map(is_like_pattern, within(given))):
            if function.stores or function.touches_patterns:
                return True
        elif not self.at.run.is_thorough:
            return False
        return function.builds and self.at.run.effort > 0

    def _may_follow(self, function: Function) -> bool:
        stack = self.at.run.stack
        if len(stack) >= _DEEPEST_CALLS or self.at.run.effort < -EFFORT:
            return False
        return sum(frame.function is function for frame in stack) < 2

    def _follow(
        self, function: Function, arguments: Arguments, owner: Any, spot: Spot | None
    ) -> Values:
        self.at.uses.followed.add(function.spot)
        space = Namespace(function.closure)
        frame = Activation(
            function.spot.module, space, function, owner, spot, arguments.every(), True
        )
        if owner is not None:
            arguments = arguments.after(Arguments([[owner]]))
        elif function.kind == "method" and (first := arguments.get(0)):  # as in `Base.f(self)`
            frame.owner = first[0] if type(first[0]) is Instance else None
        space.names = _bound(self.at.modules.node_of(function).args, function, arguments)
        effort, findings = self.at.run.effort, self.at.uses.findings
        with self.at.entered(frame):
            results = self._read_body(function, frame)
        if not any(each.spot for each in self.at.run.stack):
            self._done.add(spot)
        if self.at.uses.findings == findings:
            function.wasted += effort - self.at.run.effort
        return results


def is_no_setup(function: Function) -> bool:
    return function.name.rpartition(".")[2] not in SETUPS


def note_changed(whole: Unknown) -> None:
    for function in whole.of:
        function.changes_argument = True


def _note_passed(arguments: Arguments, callee: str) -> None:
    if hasattr(builtins, callee):
        return
    for value in arguments.every():
        if type(value) is Use:
            value.passed_to = value.passed_to or callee


def _open_up(owner: Any) -> None:
    if type(owner) in (Instance, Class):
        (owner.any_instance if type(owner) is Class else owner).is_open = True


def _if_open(values: Values, name: str, owners: Values) -> Values:
    if Text in map(type, values) and any(getattr(each, "is_open", False) for each in owners):
        return [*values, Unknown(f"the attribute {name} may be set at run time")]
    return values


def _parameters(given: ast.arguments) -> list[str]:
    every = (*given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs, given.kwarg)
    return [each.arg for each in every if each]


def _bound(given: ast.arguments, function: Function, arguments: Arguments) -> dict[str, Values]:
    """The values of a function's parameters in one call."""
    positional = [each.arg for each in (*given.posonlyargs, *given.args)]
    names = {}
    for name in (*positional, *[each.arg for each in given.kwonlyargs]):
        places = (positional.index(name), name) if name in positional else (name,)
        otherwise = [*function.defaults.get(name, ()), *(arguments.possible(*places) or ())]
        names[name] = arguments.get(*places) or otherwise or [Unknown()]
    others = {name: values for name, values in arguments.named.items() if name not in names}
    if given.vararg:
        rest = arguments.positional[len(positional) :]
        names[given.vararg.arg] = [Items(rest, more=arguments.more_positional)]
    if given.kwarg:
        named = Arguments([], others, more_named=arguments.more_named)
        names[given.kwarg.arg] = [containers.keywords(named, function.spot)]
    return names


def _is_built_by(function: Function, value: Any) -> bool:
    if type(value) is Function:
        return value.touches_patterns
    return type(value) in (Text, Use, Partial) or comes_from(function, value)


def _is_unsure(value: Any) -> bool:
    return type(value) not in (Use, Unknown)


def _is_re(values: Values) -> bool:
    return any(type(each) is Imported and each.name in ("re", "regex") for each in values)
