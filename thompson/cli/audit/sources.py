"""The patterns in Python files, and the calls that are made on them. No file is ever run.

Each file's statements are read once, in order, with the values that each name may have. The body of
a function is read after the code around it, when the names that it uses have been bound.
"""

from __future__ import annotations

import ast
import io
import os
import re
import tokenize
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import thompson
from thompson.cli.audit.constants import UNKNOWN
from thompson.cli.audit.expressions import MOST_VALUES, Expressions
from thompson.cli.audit.files import import_roots, module_file
from thompson.cli.audit.values import Imported, Namespace, Site, Values

SILENCER = thompson.compile(r"thompson:\s*ignore\b")
_MOST_BYTES = 16 * 2**20  # of one file, whose tree takes a hundred times as much
_DEEPEST_IMPORTS = 6  # files that are being read at once, each on the interpreter's stack
_WORD = thompson.compile(rb"[\w\x80-\xff]+")
Function = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda


class Project:
    """An imported file is read too, if a pattern may need one of its names."""

    def __init__(self) -> None:
        self.modules: dict[Path, Module] = {}  # by real path
        self.compiled_names: set[bytes] = set()  # to which any file has given a pattern
        self.depth = 0
        self._files: dict[Path, Path | None] = {}
        self._waiting: list[Path] = []

    def add(self, path: Path) -> None:
        """A file that never names `re` waits, since it matters only if it uses others' patterns."""
        if b"re" in _words_in(path):
            self.module(path)
        else:
            self._waiting.append(path)

    def waiting(self) -> list[Path]:
        return self._waiting

    def add_waiting(self, path: Path) -> None:
        self.module(path, only_parse=self.compiled_names.isdisjoint(_words_in(path)))

    def module(self, path: Path, only_parse: bool = False) -> Module:
        real = Path(os.path.realpath(path))
        if real not in self.modules or (self.modules[real].only_parsed and not only_parse):
            self.modules[real] = Module(self, real, only_parse)
            self.depth += 1
            self.modules[real].read()
            self.depth -= 1
        return self.modules[real]

    def look_up(self, name: Imported, hops: int = 0) -> Values:
        for root in name.roots if self.depth + hops < _DEEPEST_IMPORTS else ():
            for cut in range(len(name.names) - 1, -1, -1):
                stem = root.joinpath(*name.names[:cut])
                if stem not in self._files:
                    self._files[stem] = module_file(stem)
                if (path := self._files[stem]) is not None:
                    return self._inside(self.module(path), name.names[cut:], hops)
        return [UNKNOWN]

    def _inside(self, module: Module, names: tuple[str, ...], hops: int) -> Values:
        found: Values = [module.top]
        for name in names:
            found = module.attribute(found, name, None)
        settled: Values = []
        for value in found:
            settled += self.look_up(value, hops + 1) if isinstance(value, Imported) else [value]
        return settled[:MOST_VALUES]


def _words_in(path: Path) -> set[bytes]:
    try:
        return set(_WORD.findall(_source(path)))
    except (OSError, ValueError):
        return set()


def _source(path: Path) -> bytes:
    with path.open("rb") as file:
        source = file.read(_MOST_BYTES + 1)
    if len(source) > _MOST_BYTES:
        raise ValueError(f"it has more than {_MOST_BYTES:,} bytes")
    return source


class Module(Expressions):
    """`trouble` says why it could not be read to its end, if it could not."""

    def __init__(self, project: Project, path: Path, only_parse: bool) -> None:
        super().__init__()
        self.project = project
        self.path = path
        self.only_parsed = only_parse
        self.top = self.space
        self.sites: dict[tuple[Any, ...], Site] = {}
        self.trouble = ""
        self._silenced: set[int] = set()
        self._functions: list[tuple[Function, Namespace]] = []
        self._branches = 0  # open ones, so that a name may also keep its old values
        self._loops = 0

    def read(self) -> None:
        try:
            source = _source(self.path)
            with warnings.catch_warnings(action="ignore"):  # such as for a bad escape
                tree = ast.parse(source)
            if not self.only_parsed:
                self._silenced = _silenced_lines(source)
                self.run(tree.body)
                self.run_functions()
        except SyntaxError as error:
            self.trouble = f"line {error.lineno}: {error.msg}" if error.lineno else error.msg
        except OSError as error:
            self.trouble = str(error.strerror)
        except (ValueError, tokenize.TokenError) as error:
            self.trouble = str(error)
        except (RecursionError, MemoryError):
            self.trouble = "it is nested too deeply"
        self._functions = []

    def site(self, call: ast.Call, pattern: Any, flags: int) -> Site:
        lines = range(call.lineno, (call.end_lineno or call.lineno) + 1)
        is_silenced = not self._silenced.isdisjoint(lines)
        site = Site(self.path, call.lineno, call.col_offset + 1, pattern, flags, is_silenced)
        return self.sites.setdefault((site.line, site.column, type(pattern), pattern, flags), site)

    def look_up(self, name: Imported) -> Values:
        return self.project.look_up(name)

    def bind(self, target: ast.expr, values: Values) -> None:
        if isinstance(target, ast.Name):
            home = self.space.home_of(target.id)
            self.assign(home, target.id, values, bool(self._branches) or home is not self.space)
        elif isinstance(target, ast.Attribute):
            for owner in self.values(target.value):
                if isinstance(owner, Namespace):
                    self.assign(owner, target.attr, values, True)
        elif isinstance(target, (ast.Tuple, ast.List)):
            size = len(target.elts)
            rows = [
                v if isinstance(v, tuple) and len(v) == size else (UNKNOWN,) * size for v in values
            ]
            for i, each in enumerate(target.elts):
                self.bind(each, [row[i] for row in rows])
        elif isinstance(target, ast.Starred):
            self.bind(target.value, [UNKNOWN])
        else:
            self.values(target)

    def assign(self, space: Namespace, name: str, values: Values, keeps_old: bool) -> None:
        old = space.names.get(name, []) if keeps_old else []
        merged = {id(each): each for each in (*old, *values) if each is not None}
        space.names[name] = list(merged.values())[-MOST_VALUES:]
        if (space is self.top or space.is_class) and any(type(each) is Site for each in values):
            self.project.compiled_names.add(name.encode())

    def run(self, statements: Iterable[ast.AST]) -> None:
        for statement in statements:
            getattr(self, f"run_{type(statement).__name__}", self.run_parts)(statement)

    def run_parts(self, node: ast.AST) -> None:
        """Any other statement. Its blocks may run or not."""
        self._branches += 1
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.expr):
                self.values(child)
            else:
                self.run([child])
        self._branches -= 1

    def run_Assign(self, node: ast.Assign) -> None:
        values = self.values(node.value)
        for target in node.targets:
            self.bind(target, values)

    def run_AnnAssign(self, node: ast.AnnAssign) -> None:
        if node.value is not None:
            self.bind(node.target, self.values(node.value))

    def run_AugAssign(self, node: ast.AugAssign) -> None:
        values = self.values(ast.BinOp(node.target, node.op, node.value))
        if self._loops and isinstance(node.target, ast.Name):
            self.assign(self.space, node.target.id, [UNKNOWN], False)
        else:
            self.bind(node.target, values)

    def run_Expr(self, node: ast.Expr) -> None:
        """A method called for its effect may change a list, which is then known only in part."""
        self.values(node.value)
        match node.value:
            case ast.Call(func=ast.Attribute(value=ast.Name(id=name)), args=arguments):
                old = self.space.find(name) or []
                if any(isinstance(each, tuple) for each in old):
                    added = (*[self.single(each) for each in arguments], UNKNOWN)
                    grown = [each + added if isinstance(each, tuple) else each for each in old]
                    self.assign(self.space, name, grown, False)

    def run_For(self, node: ast.For | ast.AsyncFor) -> None:
        branches, self._branches = self._branches, 0
        self.bind(node.target, self.items(node.iter) or [UNKNOWN])
        self._branches = branches
        self.run_loop(node)

    run_AsyncFor = run_For

    def run_While(self, node: ast.While) -> None:
        self.values(node.test)
        self.run_loop(node)

    def run_loop(self, node: ast.For | ast.AsyncFor | ast.While) -> None:
        self._branches += 1
        self._loops += 1
        self.run(node.body + node.orelse)
        self._loops -= 1
        self._branches -= 1

    def run_withitem(self, node: ast.withitem) -> None:
        self.values(node.context_expr)
        if node.optional_vars is not None:
            self.bind(node.optional_vars, [UNKNOWN])

    def run_Global(self, node: ast.Global) -> None:
        self.space.globals.update(node.names)

    def run_Import(self, node: ast.Import) -> None:
        for alias in node.names:
            names = tuple(alias.name.split("."))
            found = self.imported(names if alias.asname else names[:1], 0)
            self.bind(ast.Name(alias.asname or names[0]), [found])

    def run_ImportFrom(self, node: ast.ImportFrom) -> None:
        module = tuple(node.module.split(".")) if node.module else ()
        for alias in node.names:
            everything = re.__all__ if module == ("re",) else []
            for name in everything if alias.name == "*" else [alias.name]:
                found = self.imported((*module, name), node.level)
                self.bind(ast.Name(alias.asname or name), [found])

    def imported(self, names: tuple[str, ...], level: int) -> Imported:
        if level:  # so that a sibling called `re` is not taken for the standard one
            return Imported(("", *names), tuple(import_roots(self.path, level)))
        return Imported(names, () if names[0] == "re" else tuple(import_roots(self.path, 0)))

    def run_ClassDef(self, node: ast.ClassDef) -> None:
        bases = [value for base in node.bases for value in self.values(base)]
        outer, branches = self.space, self._branches
        own = Namespace(outer, True, [base for base in bases if isinstance(base, Namespace)])
        self.space, self._branches = own, 0
        self.run(node.body)
        self.space, self._branches = outer, branches
        self.bind(ast.Name(node.name), [own])

    def run_FunctionDef(self, node: ast.FunctionDef | ast.AsyncFunctionDef) -> None:
        for decorator in node.decorator_list:
            self.values(decorator)
        self.bind(ast.Name(node.name), self.of_Lambda(node))

    run_AsyncFunctionDef = run_FunctionDef

    def of_Lambda(self, node: Function) -> Values:
        given = node.args
        positional = [*given.posonlyargs, *given.args]
        own = Namespace(self.space)
        for each in (*positional, *given.kwonlyargs, given.vararg, given.kwarg):
            own.names.update({each.arg: [UNKNOWN]} if each else {})
        defaults = [*zip(positional[::-1], given.defaults[::-1], strict=False)]
        for each, default in (*defaults, *zip(given.kwonlyargs, given.kw_defaults, strict=True)):
            if default is not None:
                own.names[each.arg] += [v for v in self.values(default) if v is not None]
        if self.space.is_class and positional and positional[0].arg in ("self", "cls"):
            own.names[positional[0].arg] = [self.space]
        self._functions.append((node, own))
        return [UNKNOWN]

    def run_functions(self) -> None:
        """Those that set an object up come first."""
        while self._functions:
            functions, self._functions = self._functions, []
            for node, self.space in sorted(functions, key=lambda each: not _sets_up(each[0])):
                if isinstance(node, ast.Lambda):
                    self.values(node.body)
                else:
                    self.run(node.body)


def _sets_up(function: Function) -> bool:
    return getattr(function, "name", "") in ("__init__", "__post_init__", "__new__")


def _silenced_lines(source: bytes) -> set[int]:
    if b"thompson:" not in source:
        return set()
    lines = b"\n".join(source.splitlines())  # the parser takes a lone CR for a line's end too
    tokens = tokenize.tokenize(io.BytesIO(lines).readline)
    comments = [token for token in tokens if token.type == tokenize.COMMENT]
    return {token.start[0] for token in comments if SILENCER.search(token.string)}
