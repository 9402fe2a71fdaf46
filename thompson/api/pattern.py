"""`Pattern`, and `compile` with its bounded cache."""

from __future__ import annotations

import re
from contextlib import nullcontext
from operator import index
from re import Pattern as _ForeignPattern
from re import RegexFlag
from types import GenericAlias, MappingProxyType
from typing import Any
from warnings import catch_warnings

import cython
from cython import Py_ssize_t, address, bint, cast, double, pointer
from cython.cimports.cpython.object import PyTypeObject
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.thompson.api.match import match_for
from cython.cimports.thompson.api.matches import (
    find_all,
    find_partial,
    finished_matches,
    new_matches,
    split_all,
)
from cython.cimports.thompson.api.methods import (
    METH_FASTCALL,
    METH_KEYWORDS,
    Object,
    ObjectCall,
    Objects,
    method_definition,
)
from cython.cimports.thompson.api.pattern import FINDITER, QUICK_METHODS
from cython.cimports.thompson.api.replacing import replace_all, replacement_of
from cython.cimports.thompson.engines.machinery import (
    FULLMATCH,
    IS_FREE_THREADED,
    MATCH,
    NEVER,
    SEARCH,
    Input,
    Pool,
    deadline_of,
    is_of_this_thread,
    set_question,
    thread_item,
    thread_place,
    thread_places,
)
from cython.cimports.thompson.engines.strategy import (
    CoreStrategy,
    Scan,
    Strategy,
    close_scan,
    open_scan,
    open_text,
)

from thompson import api
from thompson.api.streams import Stream
from thompson.api.unprotected import note_budget
from thompson.errors import error
from thompson.syntax.flags import BACKREFS, DEBUG
from thompson.syntax.parser import parse
from thompson.syntax.postfix import to_postfix

CACHED_PATTERNS = 512  # as in `re`
_cache = cython.declare(dict, {})
_compiler_of_re = vars(re)["_compiler"]
_DEBUG = cython.declare(cython.int, DEBUG)


class Pattern:
    r"""A compiled regular expression, like `re.Pattern`. `compile` makes one. Threads may share it.

    The methods do what the functions of the same names do, and raise the same errors. `string`,
    `repl`, `count`, `maxsplit`, `partial`, `overlapped` and `timeout` mean the same too. With
    `pos`, a search starts at that index. With `endpos`, the text is taken to end there.

    Attributes:
        pattern: The string or bytes that it was compiled from.
        flags: Its flags, with those that the pattern sets for itself.
        groups: The number of its groups.

    Example:
        >>> compile(r"\d").findall("1 2 3 4", pos=2, endpos=5)
        ['2', '3']
    """

    strategy: Strategy
    pattern: Any
    flags: int
    groups: int
    partial_searches: Any
    owner: Any
    twins: Any
    no_matches: Any
    known_hash: Any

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
        return self.find(string, pos, endpos, SEARCH, partial, deadline_of(timeout))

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
        return self.find(string, pos, endpos, MATCH, partial, deadline_of(timeout))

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
        return self.find(string, pos, endpos, MATCH, partial, deadline_of(timeout))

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
        return self.find(string, pos, endpos, FULLMATCH, partial, deadline_of(timeout))

    def finditer(
        self,
        string: object,
        pos: Py_ssize_t = 0,
        endpos: Py_ssize_t = PY_SSIZE_T_MAX,
        *,
        timeout: object = None,
        partial: bint = False,
        overlapped: bint = False,
    ) -> Any:
        """An iterator over the matches. The last one may be `partial`.

        With `overlapped`, it gives the match at every position that has one.
        """
        return self.iterate(string, pos, endpos, partial, overlapped, deadline_of(timeout))

    def scanner(
        self,
        string: object,
        pos: Py_ssize_t = 0,
        endpos: Py_ssize_t = PY_SSIZE_T_MAX,
        *,
        timeout: object = None,
    ) -> Any:
        """An object whose `match` and `search` each go on from the last match."""
        strategy = self.own_strategy()
        input = cython.declare(Input)
        view = open_text(strategy, address(input), string, pos, endpos)
        deadline = deadline_of(timeout)
        return new_matches(
            self.for_results(strategy), strategy, string, view, address(input), deadline
        )

    def findall(
        self,
        string: object,
        pos: Py_ssize_t = 0,
        endpos: Py_ssize_t = PY_SSIZE_T_MAX,
        *,
        timeout: object = None,
    ) -> Any:
        """The text of each match; of its group if there is one, or a tuple if there are more."""
        return self.all_texts(string, pos, endpos, deadline_of(timeout))

    def split(self, string: object, maxsplit: Py_ssize_t = 0, *, timeout: object = None) -> Any:
        """The text between the matches, and the text of their groups."""
        return self.pieces(string, maxsplit, deadline_of(timeout))

    def sub(
        self, repl: object, string: object, count: Py_ssize_t = 0, *, timeout: object = None
    ) -> Any:
        """Replace the matches by a template, or by what a function returns for each."""
        replacement = replacement_of(repl, self.strategy.tree)  # before a buffer is locked
        return self.replace(replacement, string, address(count), deadline_of(timeout))

    def subn(
        self, repl: object, string: object, count: Py_ssize_t = 0, *, timeout: object = None
    ) -> Any:
        """As `sub`, with the number of replacements."""
        replacement = replacement_of(repl, self.strategy.tree)
        result = self.replace(replacement, string, address(count), deadline_of(timeout))
        return result, count

    def stream(self, limit: Any = 2**24) -> Any:
        """Start a `Stream`: a `finditer` for text that arrives in pieces.

        Args:
            limit: The most characters that it may keep while a match is undecided.
        """
        return Stream(self.as_seen(), self.strategy, limit)

    @property
    def groupindex(self) -> Any:
        """The number of each named group, by its name."""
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
        return self.identity() == cast(Pattern, other).identity()

    def __hash__(self) -> int:
        if self.known_hash is None:
            self.known_hash = self.hash_in_re()
        return self.known_hash

    def __copy__(self) -> Pattern:
        return self

    def __deepcopy__(self, memo: object) -> Pattern:
        return self

    def __reduce__(self) -> Any:
        """A pickle holds only a call of `compile`, so every release can load it."""
        return compile, (self.pattern, self.flags)

    def __reduce_ex__(self, protocol: object) -> Any:
        return self.__reduce__()  # `object`'s would consult `__class__`

    def identity(self) -> object:
        return self.strategy.is_text, self.flags, self.pattern

    def hash_in_re(self) -> object:
        """Under `install` it equals the same pattern of `re`, whose hash is that of its code."""
        is_noisy: bint = self.strategy.tree.has_warnings
        try:
            with catch_warnings(action="ignore") if is_noisy else nullcontext():
                return hash(_compiler_of_re.compile(self.pattern, self.flags & ~_DEBUG))
        except (error, OverflowError, RecursionError, Warning):  # `re` has no equal of it
            return hash(self.identity())

    def find(
        self,
        string: object,
        pos: Py_ssize_t,
        endpos: Py_ssize_t,
        call: cython.int,
        partial: bint,
        deadline: double,
    ) -> object:
        strategy = self.own_strategy()
        input = cython.declare(Input)
        scan = cython.declare(Scan)
        _view = open_text(strategy, address(input), string, pos, endpos)
        set_question(address(input), call, input.pos, False)
        if not partial and strategy.rules_out(address(input)):
            return None
        open_scan(address(scan), address(input), deadline)
        try:
            if partial:
                pool = self.searches_for_partial()[call]
                return find_partial(
                    self.for_results(strategy),
                    strategy,
                    pool,
                    string,
                    address(input),
                    address(scan),
                )
            if not strategy.find(address(input), address(scan)):
                return None
            return match_for(
                self.for_results(strategy), strategy, string, address(input), address(scan)
            )
        finally:
            close_scan(address(scan))

    def iterate(
        self,
        string: object,
        pos: Py_ssize_t,
        endpos: Py_ssize_t,
        partial: bint,
        overlapped: bint,
        deadline: double,
    ) -> object:
        strategy = self.own_strategy()
        input = cython.declare(Input)
        view = open_text(strategy, address(input), string, pos, endpos)
        may_change: bint = view is not None  # before the first search
        is_ruled_out: bint = not (partial or may_change) and strategy.rules_out(address(input))
        if is_ruled_out and not IS_FREE_THREADED:  # where threads would contend for it
            if self.no_matches is None:
                self.no_matches = finished_matches(self.as_seen())
            return self.no_matches
        found = new_matches(
            self.for_results(strategy), strategy, string, view, address(input), deadline
        )
        found.finished = is_ruled_out
        found.overlaps = overlapped
        if partial:
            found.partial_searches = self.searches_for_partial()[SEARCH]
        return found

    def all_texts(
        self, string: object, pos: Py_ssize_t, endpos: Py_ssize_t, deadline: double
    ) -> object:
        strategy = self.own_strategy()
        input = cython.declare(Input)
        scan = cython.declare(Scan)
        _view = open_text(strategy, address(input), string, pos, endpos)
        open_scan(address(scan), address(input), deadline)
        try:
            return find_all(strategy, string, address(input), address(scan))
        finally:
            close_scan(address(scan))

    def pieces(self, string: object, most: Py_ssize_t, deadline: double) -> object:
        strategy = self.own_strategy()
        input = cython.declare(Input)
        scan = cython.declare(Scan)
        _view = open_text(strategy, address(input), string, 0, PY_SSIZE_T_MAX)
        open_scan(address(scan), address(input), deadline)
        try:
            return split_all(strategy, string, address(input), address(scan), most)
        finally:
            close_scan(address(scan))

    def searches_for_partial(self) -> tuple[Any, ...]:
        if self.partial_searches is None:
            pools = (Pool(), Pool(), Pool())
            with cython.critical_section(self):
                self.partial_searches = self.partial_searches or pools
        return self.partial_searches

    def as_seen(self) -> object:
        """The pattern as its user knows it."""
        return cast(object, self.owner) if self.owner else self

    def own_strategy(self) -> Strategy:
        """Without the GIL, each thread that shares a pattern gets a twin of its strategy.

        Threads that count references to one object take turns at its memory, which costs more
        than a short search. So a call and its matches refer only to the twin.
        """
        if not IS_FREE_THREADED or self.owner:
            return self.strategy
        if self.twins is None:
            is_first_thread: bint = is_of_this_thread(cast(Object, self))
            return self.strategy if is_first_thread else self.new_twin()
        twin = thread_item(cast(Object, self.twins), 0)
        return cast(Strategy, twin) if twin else self.new_twin()

    def new_twin(self) -> Strategy:
        twin = self.strategy.twin(self)
        empty = [None] * thread_places
        with cython.critical_section(self):
            self.twins = self.twins or empty
            if self.twins[thread_place(0)] is None:
                self.twins[thread_place(0)] = twin
        return twin

    def for_results(self, strategy: Strategy) -> object:
        """The pattern for a match to hold. None if it can ask the strategy for that."""
        return None if IS_FREE_THREADED and strategy.pattern is not None else self.as_seen()

    def replace(
        self, replacement: object, string: object, count: cython.p_Py_ssize_t, deadline: double
    ) -> object:
        strategy = self.own_strategy()
        input = cython.declare(Input)
        scan = cython.declare(Scan)
        _view = open_text(strategy, address(input), string, 0, PY_SSIZE_T_MAX)
        open_scan(address(scan), address(input), deadline)
        try:
            return replace_all(
                self.for_results(strategy),
                strategy,
                replacement,
                string,
                address(input),
                address(scan),
                count,
            )
        finally:
            close_scan(address(scan))


cast(pointer[PyTypeObject], cast(cython.p_void, Pattern)).tp_name = b"thompson.Pattern"


# Cython takes as long to look for a method's optional arguments as a short search takes. So the
# usual call, with a text alone, is answered before it gets there.

_parsing_calls = cython.declare(ObjectCall[QUICK_METHODS])


@cython.cfunc
@cython.inline
def _call_quickly(
    method: cython.int, pattern: Object, args: Objects, count: Py_ssize_t, names: Object
) -> object:
    if count != 1 or names:
        return _parsing_calls[method](pattern, args, count, names)
    if method != FINDITER:
        return cast(Pattern, pattern).find(cast(object, args[0]), 0, NEVER, method, False, 0)
    return cast(Pattern, pattern).iterate(cast(object, args[0]), 0, NEVER, False, False, 0)


@cython.cfunc
def _search(pattern: Object, args: Objects, count: Py_ssize_t, names: Object) -> object:
    return _call_quickly(SEARCH, pattern, args, count, names)


@cython.cfunc
def _match(pattern: Object, args: Objects, count: Py_ssize_t, names: Object) -> object:
    return _call_quickly(MATCH, pattern, args, count, names)


@cython.cfunc
def _fullmatch(pattern: Object, args: Objects, count: Py_ssize_t, names: Object) -> object:
    return _call_quickly(FULLMATCH, pattern, args, count, names)


@cython.cfunc
def _finditer(pattern: Object, args: Objects, count: Py_ssize_t, names: Object) -> object:
    return _call_quickly(FINDITER, pattern, args, count, names)


@cython.cfunc
def _answer_first(method: cython.int, name: str, quick: cython.p_void) -> cython.void:
    definition = method_definition(Pattern, name)
    if definition and definition.ml_flags == METH_FASTCALL | METH_KEYWORDS:
        _parsing_calls[method] = cast(ObjectCall, definition.ml_meth)
        definition.ml_meth = quick


_answer_first(SEARCH, "search", cast(cython.p_void, _search))
_answer_first(MATCH, "match", cast(cython.p_void, _match))
_answer_first(FULLMATCH, "fullmatch", cast(cython.p_void, _fullmatch))
_answer_first(FINDITER, "finditer", cast(cython.p_void, _finditer))


def new_pattern(strategy: Strategy) -> Any:
    pattern: Pattern = Pattern.__new__(Pattern)
    pattern.strategy = strategy
    pattern.pattern = strategy.tree.pattern
    pattern.flags = strategy.tree.flags
    pattern.groups = strategy.tree.groups
    return pattern


def strategy_of(pattern: Any, flags: Any = 0, deadline: double = 0) -> Any:
    return compiled(pattern, flags, deadline).strategy


@cython.cfunc
def _for_pattern_of_re(pattern: Any, deadline: double) -> object:
    link = api.hooks.link_of(pattern)  # which imports this module
    if link is not None and link.is_hollow:
        return link.engine
    return compiled(pattern.pattern, pattern.flags, deadline)


def compiled(pattern: Any, flags: Any, deadline: double) -> Any:
    if isinstance(pattern, Pattern):
        if flags:
            raise ValueError("cannot process flags argument with a compiled pattern")
        return pattern
    if not isinstance(pattern, (str, bytes)):
        if isinstance(pattern, _ForeignPattern) and not flags:
            return _for_pattern_of_re(pattern, deadline)
        raise TypeError("first argument must be string or compiled pattern")
    bits = index(flags)
    key = pattern if type(pattern) is str and not bits else (type(pattern), pattern, bits)
    found = _cache.get(key)
    if found is None:
        tree = parse(pattern, bits)
        found = new_pattern(CoreStrategy(tree, bits & BACKREFS, deadline))
        if not found.linear:
            note_budget(found)
        if bits & DEBUG:
            print(to_postfix(tree))
        else:
            remember(_cache, key, found)
    return found


@cython.ccall
def remember(cache: dict[Any, Any], key: object, pattern: Any) -> object:
    """Add a pattern to a cache, in place of the oldest one if that is full."""
    if len(cache) >= CACHED_PATTERNS:
        try:
            del cache[next(iter(cache))]
        except (StopIteration, RuntimeError, KeyError):  # another thread is changing it
            pass
    cache[key] = pattern
    return None


def compile(pattern: Any, flags: Any = 0) -> Any:
    """Compile a pattern, to use it many times, as `re.compile` does.

    Args:
        pattern: A string, bytes or a compiled pattern.
        flags: Flags such as `IGNORECASE`, joined with `|`.

    Returns:
        A `Pattern`.

    Raises:
        error: The pattern has a mistake.
        UnsupportedError: It is too large, has `LOCALE`, or needs `BACKREFS` and lacks it.

    Example:
        >>> compile("cat", IGNORECASE).findall("Cat cat")
        ['Cat', 'cat']
    """
    return compiled(pattern, flags, 0).as_seen()


def purge() -> None:
    """Empty the cache of compiled patterns, as `re.purge` does.

    Example:
        >>> purge()
    """
    _cache.clear()


compile.__module__ = "thompson"  # the name that pickles store
