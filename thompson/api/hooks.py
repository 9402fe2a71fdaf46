"""Send the methods of `re.Pattern` to thompson, so that the objects themselves stay `re`'s.

Python cannot subclass `re.Pattern`, and programs test its type in many ways. So `hook` replaces the
C function behind each of its methods. That also reaches the methods that a program has already
bound or looked up. A pattern carries a `Link` to its engine, which makes real `re.Match` objects.

The hooks stay for good, and pass on to `re` whatever has no engine.
"""

from __future__ import annotations

import re
from typing import Any

import cython
from cython import NULL, Py_ssize_t, address, bint, cast, cfunc, p_void, pointer, sizeof
from cython.cimports.cpython.object import Py_TYPE, PyTypeObject
from cython.cimports.cpython.ref import Py_INCREF, Py_XDECREF
from cython.cimports.cpython.tuple import PyTuple_GET_ITEM, PyTuple_GET_SIZE
from cython.cimports.thompson.api.hooks import (
    FINDALL,
    FINDITER,
    FULLMATCH,
    MATCH,
    METHODS,
    PREFIXMATCH,
    SCANNER,
    SEARCH,
    SPLIT,
    SUB,
    SUBN,
    FastCall,
    MethodCall,
    Py_SET_TYPE,
    Py_TPFLAGS_IMMUTABLETYPE,
    PyObject_CallOneArg,
    Route,
)
from cython.cimports.thompson.api.methods import (
    METH_FASTCALL,
    METH_KEYWORDS,
    METH_METHOD,
    Object,
    Objects,
    method_definition,
)
from cython.cimports.thompson.api.pattern import Pattern
from cython.cimports.thompson.api.sre import SreMatch, SrePattern
from cython.cimports.thompson.engines.machinery import publish

NAMES = "search match prefixmatch fullmatch finditer scanner sub subn findall split".split()
_routes = cython.declare(Route[METHODS])
_pattern_type = cython.declare(object, re.Pattern)
_adopt = cython.declare(object, None)  # links a pattern that `re` has compiled; None if uninstalled
_hollow_links = cython.declare(Py_ssize_t, 0)


class Link:
    """`engine` is None if the pattern is left to `re`. A hollow pattern has no code for `re`."""

    old_names: Any

    def __init__(self, engine: Pattern | None, is_hollow: bint) -> None:
        self.engine = engine
        self.is_hollow = is_hollow
        _count_hollow(is_hollow)

    def __dealloc__(self) -> None:
        _count_hollow(-1 if self.is_hollow else 0)


@cfunc
@cython.exceptval(check=False)
def _count_hollow(change: cython.int) -> cython.void:
    global _hollow_links
    with cython.critical_section(_pattern_type):
        _hollow_links += change


def hollow_patterns() -> int:
    """How many are alive."""
    return _hollow_links


def attach(pattern: Any, engine: Pattern | None, is_hollow: bint) -> None:
    """The link is one more item in the pattern's tuple of names, so the two are freed together."""
    link: Link = Link(engine, is_hollow)
    items = (*group_names(pattern.groups, pattern.groupindex), link)
    fields = cast(pointer[SrePattern], cast(Object, pattern))
    with cython.critical_section(pattern):
        if _link(cast(Object, pattern)):  # another thread was quicker, and may be using its engine
            return
        if engine is not None:
            engine.owner = cast(Object, pattern)
        if fields.indexgroup:  # the link takes it over, since another thread may be reading it
            link.old_names = cast(object, fields.indexgroup)
            Py_XDECREF(fields.indexgroup)
        Py_INCREF(items)
        publish(address(fields.indexgroup), cast(Object, items))


def group_names(groups: int, numbers: Any) -> tuple[str | None, ...]:
    names: list[str | None] = [None] * (groups + 1)
    for name, number in numbers.items():
        names[number] = name
    return tuple(names)


def link_of(pattern: object) -> Link | None:
    if not _routes[SEARCH].ours:  # so the layout has not been checked
        return None
    link = _link(cast(Object, pattern))
    return cast(Link, link) if link else None


def engine_of(pattern: object) -> Any:
    """The engine that answers for an `re.Pattern`, or None if `re` does."""
    if not _link(cast(Object, pattern)) and type(pattern) is _pattern_type and _adopt is not None:
        _adopt(pattern)
    engine = _engine(cast(Object, pattern))
    return cast(object, engine) if engine else None


def set_adopting(adopt: object) -> None:
    global _adopt
    _adopt = adopt


def is_adopting() -> bool:
    return _adopt is not None


def _link(pattern: Object) -> Object:
    if Py_TYPE(cast(object, pattern)) != cast(pointer[PyTypeObject], _pattern_type):
        return NULL
    fields = cast(pointer[SrePattern], pattern)
    place = fields.groups + 1
    if not fields.indexgroup or PyTuple_GET_SIZE(cast(object, fields.indexgroup)) <= place:
        return NULL
    return PyTuple_GET_ITEM(cast(object, fields.indexgroup), place)


def _engine(pattern: Object) -> Object:
    link = _link(pattern)
    if not link or cast(Link, link).engine is None:
        return NULL
    if not cast(Link, link).is_hollow and _adopt is None:
        return NULL
    return cast(Object, cast(Link, link).engine)


def _call(
    method: cython.int,
    pattern: Object,
    cls: Object,
    args: Objects,
    count: Py_ssize_t,
    names: Object,
) -> Object:
    """Other interpreters in the process come here too, so nothing of ours is touched for those."""
    is_ours: bint = Py_TYPE(cast(object, pattern)) == cast(pointer[PyTypeObject], _pattern_type)
    if is_ours and _adopt is not None and not _link(pattern):
        done = PyObject_CallOneArg(cast(Object, _adopt), pattern)
        if not done:
            return NULL
        Py_XDECREF(done)
    engine = _engine(pattern)
    route = _routes[method]
    if engine:
        return route.ours(engine, args, count, names)
    if route.takes_class:
        return cast(MethodCall, route.original)(pattern, cls, args, count, names)
    return cast(FastCall, route.original)(pattern, args, count, names)


# A C function cannot be told which method it stands for, so each has one of its own.


def _search(own: Object, cls: Object, args: Objects, count: Py_ssize_t, names: Object) -> Object:
    return _call(SEARCH, own, cls, args, count, names)


def _match(own: Object, cls: Object, args: Objects, count: Py_ssize_t, names: Object) -> Object:
    return _call(MATCH, own, cls, args, count, names)


def _prefixmatch(
    own: Object, cls: Object, args: Objects, count: Py_ssize_t, names: Object
) -> Object:
    return _call(PREFIXMATCH, own, cls, args, count, names)


def _fullmatch(own: Object, cls: Object, args: Objects, count: Py_ssize_t, names: Object) -> Object:
    return _call(FULLMATCH, own, cls, args, count, names)


def _finditer(own: Object, cls: Object, args: Objects, count: Py_ssize_t, names: Object) -> Object:
    return _call(FINDITER, own, cls, args, count, names)


def _scanner(own: Object, cls: Object, args: Objects, count: Py_ssize_t, names: Object) -> Object:
    return _call(SCANNER, own, cls, args, count, names)


def _sub(own: Object, cls: Object, args: Objects, count: Py_ssize_t, names: Object) -> Object:
    return _call(SUB, own, cls, args, count, names)


def _subn(own: Object, cls: Object, args: Objects, count: Py_ssize_t, names: Object) -> Object:
    return _call(SUBN, own, cls, args, count, names)


def _findall(own: Object, args: Objects, count: Py_ssize_t, names: Object) -> Object:
    return _call(FINDALL, own, NULL, args, count, names)


def _split(own: Object, args: Objects, count: Py_ssize_t, names: Object) -> Object:
    return _call(SPLIT, own, NULL, args, count, names)


def hook() -> None:
    """Raises `RuntimeError`, and changes nothing, if `re` is not built as this module expects."""
    if _routes[SEARCH].ours:
        return
    if not _is_laid_out_as_expected() or not all(map(_is_called_as_expected, range(METHODS))):
        raise RuntimeError("thompson.install() does not know this Python's re module")
    hooks = cython.declare(p_void[METHODS])  # type: ignore
    hooks[SEARCH] = cast(p_void, _search)
    hooks[MATCH] = cast(p_void, _match)
    hooks[PREFIXMATCH] = cast(p_void, _prefixmatch)
    hooks[FULLMATCH] = cast(p_void, _fullmatch)
    hooks[FINDITER] = cast(p_void, _finditer)
    hooks[SCANNER] = cast(p_void, _scanner)
    hooks[SUB] = cast(p_void, _sub)
    hooks[SUBN] = cast(p_void, _subn)
    hooks[FINDALL] = cast(p_void, _findall)
    hooks[SPLIT] = cast(p_void, _split)
    for method in range(METHODS):
        theirs = method_definition(re.Pattern, NAMES[method])
        if theirs:
            _routes[method].ours = cast(FastCall, method_definition(Pattern, NAMES[method]).ml_meth)
            _routes[method].original = theirs.ml_meth
            _routes[method].takes_class = theirs.ml_flags & METH_METHOD
            theirs.ml_meth = hooks[method]


def _is_called_as_expected(method: cython.int) -> bool:
    ours, theirs = (
        method_definition(Pattern, NAMES[method]),
        method_definition(re.Pattern, NAMES[method]),
    )
    if not ours or ours.ml_flags != METH_FASTCALL | METH_KEYWORDS:
        return False
    if not theirs:
        return method == PREFIXMATCH  # which came with Python 3.15
    return theirs.ml_flags == ours.ml_flags | (0 if method in (FINDALL, SPLIT) else METH_METHOD)


@cfunc
def _is_laid_out_as_expected() -> bint:
    if re.Match.__basicsize__ != sizeof(SreMatch) or re.Match.__itemsize__ != sizeof(Py_ssize_t):
        return False
    pattern: Any = vars(re)["_compiler"].compile("(?P<name>b)(c)(x)?")
    found = pattern.search("aaaaabcddddd", 3, 11)
    own = cast(pointer[SrePattern], cast(Object, pattern))
    match = cast(pointer[SreMatch], cast(Object, found))
    if own.groups != pattern.groups or own.pattern != cast(Object, pattern.pattern):
        return False
    if cast(object, own.indexgroup) != group_names(pattern.groups, pattern.groupindex):
        return False
    if match.regs or match.string != cast(Object, found.string):
        return False
    if match.pattern != cast(Object, pattern) or match.groups != pattern.groups + 1:
        return False
    if (match.pos, match.endpos, match.lastindex) != (found.pos, found.endpos, found.lastindex):
        return False
    slots = cast(cython.p_Py_ssize_t, match.slots)
    return [(slots[2 * i], slots[2 * i + 1]) for i in range(match.groups)] == list(found.regs)


def set_attribute(kind: type, name: str, value: object) -> None:
    """`setattr` on a type that is marked as immutable. None deletes the attribute."""
    fields = cast(pointer[PyTypeObject], kind)
    fields.tp_flags &= ~Py_TPFLAGS_IMMUTABLETYPE
    try:
        if value is None:
            delattr(kind, name)
        else:
            setattr(kind, name, value)
    finally:
        fields.tp_flags |= Py_TPFLAGS_IMMUTABLETYPE


def set_metaclass(kind: type, metaclass: type) -> None:
    """A compiled class cannot name one. The metaclass must add methods only."""
    Py_INCREF(metaclass)
    Py_SET_TYPE(cast(Object, kind), cast(pointer[PyTypeObject], metaclass))
