"""The modules of a project, where an import leads, and the order of the work."""

from __future__ import annotations

import ast
import gc
import os
import sys
from collections import OrderedDict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from thompson import compile
from thompson.auditing.libraries import Takers
from thompson.auditing.python.calls import SETUPS, is_no_setup
from thompson.auditing.python.context import Context, Definition
from thompson.auditing.python.interpreter import Interpreter
from thompson.auditing.python.values import (
    Class,
    Function,
    Imported,
    Instance,
    Module,
    Text,
    Unknown,
    Use,
    Values,
    identity,
    is_like_pattern,
    union,
    within,
)
from thompson.auditing.sites import MODES
from thompson.auditing.sources.code import Code, Region
from thompson.auditing.sources.files import INSTALLED, contents, import_root

_DEEPEST_IMPORTS = 20  # modules that are being read at once
_MOST_HOPS = 20  # from one module to the next that only imports a name
_RECURSION = 6_000  # frames of Python, for all of those and their calls
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_KEPT_SIGNS = 100_000  # in the files whose trees are kept; each stands for about 600 bytes
_NEVER_OURS = {"re", "regex", "builtins", "functools", "itertools", "string", "typing", "os", "sys"}
_WORD = compile(r"import\s*\*|\w+")
Definitions = dict[Region, Definition]


@contextmanager
def room_to_work() -> Iterator[None]:
    """A deeper stack, and fewer collections, which would take a third of the time."""
    limit, thresholds = sys.getrecursionlimit(), gc.get_threshold()
    sys.setrecursionlimit(max(limit, _RECURSION))
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        gc.set_threshold(*thresholds)


class Project:
    """An imported module's top level is read when one of its names is used."""

    def __init__(self, takers: Takers, roots: Sequence[Path]) -> None:
        """An absolute import is looked for beside the importer's package, then in the `roots`."""
        self.at = Context(self, takers)
        self.interpreter = Interpreter(self.at)
        self.calls = self.interpreter.calls
        self.modules: dict[Path, Module] = {}  # by real path
        self._roots = roots
        self._definer = cache(self._find_definer)
        self._trees: OrderedDict[Module, tuple[Definitions, int]] = OrderedDict()
        self._replayed: set[object] = set()
        self._depth = 0

    def module(self, path: Path) -> Module:
        real = Path(os.path.realpath(path))
        if real not in self.modules:
            root = import_root(real)
            parts = real.relative_to(root).with_suffix("").parts
            name = ".".join(parts).removesuffix(".__init__")
            module = Module(name, Code(real), tuple(dict.fromkeys([root, *self._roots])))
            self.modules[real] = module
            body = module.code.parse()
            self._keep_tree(module, body)
            room = self.at.strings.renew()
            self._depth += 1
            self.interpreter.read_top_level(module, body)
            self._depth -= 1
            self.at.strings.room = room
        return self.modules[real]

    def read(self, path: Path) -> Module:
        """All of it: its functions too, and what its classes and objects do with their patterns."""
        module = self.module(path)
        self.at.strings.renew()
        while module.functions:
            functions, module.functions = module.functions, []
            for function in sorted(functions, key=is_no_setup):
                self.calls.read_in_general(function)
                if self.calls.name_in_table(function):
                    self.at.uses.followed.add(function.spot)
        classes, module.classes = module.classes, []
        for kind in classes:
            for ancestor in kind.lineage()[1:]:
                for taker in self.at.takers.get(ancestor.name, ()):
                    if taker.attribute:
                        self.at.uses.take_attribute(taker, kind)
            self._replay(kind.any_instance, kind.space.names)
        instances, self.calls.instances = self.calls.instances, []
        for instance in instances:
            self._replay(instance, instance.attributes)
        return module

    def _replay(self, owner: Instance, own: dict[str, Values]) -> None:
        """A method that is read in general does not see the patterns of an object or a subclass."""
        self.calls.read_methods(owner.kind)
        methods = owner.kind.methods()
        held = [each for values in own.values() for each in within(values)]
        takes_pattern = any(each.takes_pattern for each in methods.values())
        if owner.spot and not (takes_pattern or any(map(is_like_pattern, held))):
            return
        key = owner.kind, owner.spot, tuple(identity(x) for x in held if type(x) in (Text, Use))
        if key in self._replayed:
            return
        self._replayed.add(key)
        # Of an object that has all the methods of a pattern, only those that are called count.
        is_proxy = "search" in methods and "match" in methods
        for name, method in methods.items():
            if owner.spot and (name in SETUPS or (is_proxy and name in MODES)):
                continue
            if owner.spot or method.owner is not owner.kind:
                is_of_class = method.kind == "classmethod"
                self.calls.replay(method, owner.kind if is_of_class else owner)

    def node_of(self, function: Function) -> Definition:
        if function.node:
            return function.node
        module, region = function.spot
        if module not in self._trees:
            self._keep_tree(module, module.code.parse())
        self._trees.move_to_end(module)
        return self._trees[module][0].get(region) or ast.parse("def lost(): pass").body[0]  # type: ignore[return-value]

    def _keep_tree(self, module: Module, body: list[ast.stmt]) -> None:
        size = sum(map(module.code.source.count, ",(.=[+\n"))
        self._trees[module] = dict(_definitions_in(body)), size
        total = sum(size for _, size in self._trees.values())
        while total > _KEPT_SIGNS and len(self._trees) > 1:
            oldest, (_, size) = self._trees.popitem(last=False)
            oldest.code.forget_text()
            total -= size

    def imported(self, module: Module, parts: Sequence[str], level: int) -> Imported:
        if not level:
            own, *others = module.roots
            if own.name in INSTALLED and parts[0] != module.name.partition(".")[0]:
                return Imported(".".join(parts), tuple(parts), ())  # someone else's package
            return Imported(".".join(parts), tuple(parts), (own, *others))
        path = module.code.path
        package = module.name.split(".")[: (path.stem == "__init__") - level or None]
        # With no package, the name begins with a dot, so that a sibling `re` is not the real one.
        name = ".".join([*(package or [""]), *parts])
        return Imported(name, tuple(parts), tuple(path.parents[level - 1 : level]))

    def resolve(self, name: Imported, is_called: bool = False, hops: int = 0) -> Values:
        """A module stays as it is, unless it `is_called`: then its package may have such a name."""
        if name.name.partition(".")[0] in _NEVER_OURS or hops > _MOST_HOPS:
            return [name]
        path = self._definer(name, is_called)
        return self._defined_in(path, name, is_called, hops) if path else [name]

    def _find_definer(self, name: Imported, is_called: bool) -> Path | None:
        if not name.parts:
            return None
        for root in name.roots:
            if not is_called and _module_file(root, name.parts):
                break
            if path := _module_file(root, name.parts[:-1]):
                return path
        return None

    def _defined_in(self, path: Path, name: Imported, is_called: bool, hops: int) -> Values:
        if path not in self.modules and self._depth >= _DEEPEST_IMPORTS:
            return [Unknown(f"{name.name} lies behind too many imports")]
        module = self.modules.get(path) or self.module(path)
        last = name.parts[-1]
        if last in module.space.names:
            return union(*[self._settled(x, is_called, hops) for x in module.space.names[last]])
        for source in reversed(module.starred):
            found = self._settled(source.attribute(last), is_called, hops + _MOST_HOPS // 4)
            if found != [source.attribute(last)]:
                return found
        return [name]

    def _settled(self, value: Any, is_called: bool, hops: int) -> Values:
        if type(value) is not Imported or self.at.is_built_in(value):
            return [value]
        return self.resolve(value, is_called, hops + 1)

    def read_users_of(self, modules: list[Module], candidates: list[Path]) -> None:
        """Read those of the files that may use these modules' strings, patterns or wrappers."""
        sources = set(modules)
        latest = [(module, set[str]()) for module in modules]
        while latest:
            offers = [(module, _names_of(sources, module, names)) for module, names in latest]
            offers = [(module, names) for module, names in offers if names]
            wanted = {path: _names_used(path, offers) for path in candidates if offers}
            candidates = [path for path, names in wanted.items() if not names]
            latest = [(self.read(path), names) for path, names in wanted.items() if names]


def _names_of(sources: set[Module], module: Module, imported: set[str]) -> set[str]:
    """Those of a module that may bring something of the `sources` into a pattern."""
    pairs = module.space.names.items()
    names = {name for name, values in pairs if any(_is_of(sources, imported, x) for x in values)}
    return names | imported if module.starred else names


def _names_used(path: Path, offers: list[tuple[Module, set[str]]]) -> set[str]:
    """The names of each module that a file mentions, together with one of them."""
    try:
        text = contents(path).decode("utf-8", "replace")
    except (OSError, ValueError):
        return set()
    offers = [each for each in offers if each[0].name.rpartition(".")[2] in text]
    words = {match[0] for match in _WORD.finditer(text)} if offers else set()
    takes_all = any(word.endswith("*") for word in words)
    used = [
        names
        for module, names in offers
        if module.name.rpartition(".")[2] in words and (takes_all or not names.isdisjoint(words))
    ]
    return set[str]().union(*used)


def _module_file(root: Path, parts: tuple[str, ...]) -> Path | None:
    stem = os.path.join(root, *parts)
    candidates = [os.path.join(stem, "__init__.py"), *([f"{stem}.py"] if parts else [])]
    return next((Path(os.path.realpath(x)) for x in candidates if os.path.isfile(x)), None)


def _is_of(sources: set[Module], imported: set[str], value: Any) -> bool:
    """Whether a name's value may bring something of these modules into a pattern."""
    if type(value) is Imported:
        return not imported.isdisjoint(value.parts[-1:])
    held = [value]
    if type(value) is Function:
        if value.takes_pattern and value.spot.module in sources:
            return True
        held = [each for each in within(value.results or ()) if is_like_pattern(each)]
    elif type(value) is Class:
        if any(_is_of(sources, imported, each) for each in value.methods().values()):
            return True
        tables = [*value.space.names.values(), *value.any_instance.attributes.values()]
        held = [each for values in tables for each in within(values) if is_like_pattern(each)]
    texts = [each.pattern if type(each) is Use else each for each in within(held)]
    return any(spot.module in sources for x in texts if type(x) is Text for spot in x.literals)


def _definitions_in(body: Sequence[ast.AST]) -> Iterator[tuple[Region, Definition]]:
    """The functions that lie in no other."""
    waiting = list(body)
    for node in waiting:
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
            yield (
                (node.lineno, node.col_offset, node.end_lineno or 0, node.end_col_offset or 0),
                node,
            )
        else:
            for block in ("body", "orelse", "finalbody", "handlers", "cases"):
                waiting += getattr(node, block, ())
