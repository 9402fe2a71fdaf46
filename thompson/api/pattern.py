"""`Pattern`, and `compile` with its bounded cache."""

from __future__ import annotations

from importlib import import_module
from operator import index
from re import Pattern as _ForeignPattern
from re import RegexFlag
from re import compile as _foreign_compile
from types import GenericAlias, MappingProxyType
from typing import Any

import cython
from cython import Py_ssize_t, address, bint, cast, cfunc, pointer
from cython.cimports.cpython.object import PyTypeObject
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.thompson.api.match import new_match
from cython.cimports.thompson.api.matches import find_all, new_matches, replace_all, split_all
from cython.cimports.thompson.engines.machinery.scan import (
    FULLMATCH,
    MATCH,
    SEARCH,
    Scan,
    close_scan,
    open_scan,
)
from cython.cimports.thompson.engines.strategy import Strategy

from thompson.syntax.flags import BACKREFS, DEBUG
from thompson.syntax.parser import parse
from thompson.syntax.postfix import to_postfix

CACHED_PATTERNS = 512  # as in `re`
_cache = cython.declare(dict, {})


class Pattern:
    """A compiled regular expression, as `re.Pattern`. Threads may share one."""

    strategy: Strategy
    pattern: Any
    flags: int
    groups: int

    def __init__(self, *arguments: object) -> None:
        raise TypeError("cannot create 'thompson.Pattern' instances")

    @classmethod
    def __class_getitem__(cls, item: Any) -> Any:
        return GenericAlias(cls, item)

    def search(
        self,
        string: object,
        pos: Py_ssize_t = 0,
        endpos: Py_ssize_t = PY_SSIZE_T_MAX,
        *,
        partial: bint = False,
        timeout: object = None,
    ) -> Any:
        """The first match anywhere in the string, or None."""
        return find(self, string, pos, endpos, SEARCH, partial, timeout)

    def match(
        self,
        string: object,
        pos: Py_ssize_t = 0,
        endpos: Py_ssize_t = PY_SSIZE_T_MAX,
        *,
        partial: bint = False,
        timeout: object = None,
    ) -> Any:
        """The match at the start of the string, or None."""
        return find(self, string, pos, endpos, MATCH, partial, timeout)

    def prefixmatch(
        self,
        string: object,
        pos: Py_ssize_t = 0,
        endpos: Py_ssize_t = PY_SSIZE_T_MAX,
        *,
        partial: bint = False,
        timeout: object = None,
    ) -> Any:
        """Another name for `match`, as in Python 3.15."""
        return find(self, string, pos, endpos, MATCH, partial, timeout)

    def fullmatch(
        self,
        string: object,
        pos: Py_ssize_t = 0,
        endpos: Py_ssize_t = PY_SSIZE_T_MAX,
        *,
        partial: bint = False,
        timeout: object = None,
    ) -> Any:
        """The match of the whole string, or None."""
        return find(self, string, pos, endpos, FULLMATCH, partial, timeout)

    def finditer(
        self,
        string: object,
        pos: Py_ssize_t = 0,
        endpos: Py_ssize_t = PY_SSIZE_T_MAX,
        *,
        timeout: object = None,
    ) -> Any:
        """An iterator over the matches that do not overlap."""
        return new_matches(self, self.strategy, string, pos, endpos, timeout)

    def scanner(
        self,
        string: object,
        pos: Py_ssize_t = 0,
        endpos: Py_ssize_t = PY_SSIZE_T_MAX,
        *,
        timeout: object = None,
    ) -> Any:
        """An object whose `match` and `search` each go on from the last match."""
        return new_matches(self, self.strategy, string, pos, endpos, timeout)

    def findall(
        self,
        string: object,
        pos: Py_ssize_t = 0,
        endpos: Py_ssize_t = PY_SSIZE_T_MAX,
        *,
        timeout: object = None,
    ) -> Any:
        """The text of each match; of its group if there is one, or a tuple if there are more."""
        scan = cython.declare(Scan)
        open_scan(address(scan), string, self.strategy.is_text, pos, endpos, timeout)
        try:
            return find_all(self.strategy, string, address(scan))
        finally:
            close_scan(address(scan))

    def split(self, string: object, maxsplit: Py_ssize_t = 0, *, timeout: object = None) -> Any:
        """The text between the matches, and the text of their groups."""
        scan = cython.declare(Scan)
        open_scan(address(scan), string, self.strategy.is_text, 0, PY_SSIZE_T_MAX, timeout)
        try:
            return split_all(self.strategy, string, address(scan), maxsplit)
        finally:
            close_scan(address(scan))

    def sub(
        self, repl: object, string: object, count: Py_ssize_t = 0, *, timeout: object = None
    ) -> Any:
        """Replace the matches by a template, or by what a function returns for each."""
        return _replace(self, repl, string, address(count), timeout)

    def subn(
        self, repl: object, string: object, count: Py_ssize_t = 0, *, timeout: object = None
    ) -> Any:
        """As `sub`, with the number of replacements."""
        result = _replace(self, repl, string, address(count), timeout)
        return result, count

    def stream(self, limit: Any = 2**24) -> Any:
        """`finditer` for text that arrives in pieces. It keeps at most `limit` characters."""
        return import_module("thompson.api.streams").Stream(self, self.strategy, limit)

    @property
    def groupindex(self) -> Any:
        return MappingProxyType(self.strategy.tree.names)

    @property
    def linear(self) -> bool:
        """False if the pattern needs BACKREFS, and so may raise `BudgetError`."""
        return self.strategy.linear

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        """So that `isinstance(pattern, re.Pattern)` holds, and other libraries take it."""
        return _ForeignPattern

    def __repr__(self) -> str:
        """The call that builds it, under `import thompson as re`."""
        rest = self.flags & ~RegexFlag.UNICODE.value
        names = []
        for flag in sorted(RegexFlag):
            if rest & flag.value:
                names.append(f"re.{flag.name}")
                rest ^= flag.value
        if rest & BACKREFS:
            names.append("re.BACKREFS")
            rest ^= BACKREFS
        flags = "|".join([*names, hex(rest)] if rest else names)
        return f"re.compile({repr(self.pattern)[:200]}{', ' if flags else ''}{flags})"

    def __eq__(self, other: object) -> Any:
        if not isinstance(other, Pattern):
            return NotImplemented
        return _identity(self) == _identity(other)

    def __hash__(self) -> int:
        return hash(_identity(self))

    def __copy__(self) -> Pattern:
        return self

    def __deepcopy__(self, memo: object) -> Pattern:
        return self

    def __reduce__(self) -> Any:
        """A pickle holds only a call of `compile`, so every release can load it."""
        return _foreign_compile if self.strategy.stands_in else compile, (self.pattern, self.flags)

    def __reduce_ex__(self, protocol: object) -> Any:
        return self.__reduce__()  # `object`'s would consult `__class__`


cast(pointer[PyTypeObject], cast(cython.p_void, Pattern)).tp_name = b"thompson.Pattern"


def new_pattern(strategy: Strategy) -> Any:
    pattern: Pattern = Pattern.__new__(Pattern)
    pattern.strategy, pattern.pattern = strategy, strategy.tree.pattern
    pattern.flags, pattern.groups = strategy.tree.flags, strategy.tree.groups
    return pattern


def strategy_of(pattern: Pattern) -> Any:
    return pattern.strategy


@cfunc
def _identity(self: Pattern) -> object:
    return self.strategy.is_text, self.flags, self.pattern


def find(
    self: Pattern,
    string: object,
    pos: Py_ssize_t,
    endpos: Py_ssize_t,
    mode: cython.int,
    partial: bint,
    timeout: object,
) -> object:
    scan = cython.declare(Scan)
    open_scan(address(scan), string, self.strategy.is_text, pos, endpos, timeout)
    scan.mode = mode
    try:
        if self.strategy.find(address(scan)):
            return new_match(self, self.strategy, string, address(scan))
    finally:
        close_scan(address(scan))
    if not partial:
        return None
    module = import_module("thompson.api.partial")  # it needs the automata, which few programs do
    return module.unfinished_match(self, self.strategy, string, pos, endpos, mode, timeout)


@cfunc
def _replace(
    self: Pattern, repl: object, string: object, count: cython.p_Py_ssize_t, timeout: object
) -> object:
    scan = cython.declare(Scan)
    open_scan(address(scan), string, self.strategy.is_text, 0, PY_SSIZE_T_MAX, timeout)
    try:
        return replace_all(self, self.strategy, repl, string, address(scan), count)
    finally:
        close_scan(address(scan))


def compiled(pattern: Any, flags: Any) -> Any:
    if isinstance(pattern, Pattern):
        if flags:
            raise ValueError("cannot process flags argument with a compiled pattern")
        return pattern
    if not isinstance(pattern, (str, bytes)):
        if isinstance(pattern, _ForeignPattern) and not flags:
            return compiled(pattern.pattern, pattern.flags)
        raise TypeError("first argument must be string or compiled pattern")
    bits = index(flags)
    key = pattern if type(pattern) is str and not bits else (type(pattern), pattern, bits)
    found = _cache.get(key)
    if found is None:
        tree = parse(pattern, bits)
        found = new_pattern(Strategy(tree, bits & BACKREFS))
        if bits & DEBUG:
            print(to_postfix(tree))
            return found
        if len(_cache) >= CACHED_PATTERNS:
            _cache.pop(next(iter(_cache)), None)
        _cache[key] = found
    return found


def compile(pattern: Any, flags: Any = 0) -> Any:
    """Compile a pattern. Raises `error` if it is invalid, `UnsupportedError` if it is refused."""
    return compiled(pattern, flags)


def purge() -> None:
    """Empty the cache of compiled patterns."""
    _cache.clear()


compile.__module__ = "thompson"  # the name that pickles store
