"""The module-level functions of `re` that take a pattern's text. A timeout covers compiling too."""

from __future__ import annotations

import sys
import warnings
from typing import Any

import cython
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.thompson.api.pattern import compiled
from cython.cimports.thompson.engines.machinery import (
    FULLMATCH,
    MATCH,
    SEARCH,
    deadline_of,
    seconds_until,
)

_SPECIAL = {ord(char): "\\" + char for char in "\t\n\v\f\r #$&()*+-.?[\\]^{|}~"}


@cython.cfunc
def _options(function: str, rest: tuple[Any, ...], count: Any, flags: Any) -> tuple[Any, Any]:
    """The count and the flags, by name or by position. From 3.13 on, `re` warns of the latter."""
    if rest:
        name, least = ("maxsplit", 2) if function == "split" else ("count", 3)
        if len(rest) > 2:
            takes = f"takes from {least} to {least + 2} positional arguments"
            raise TypeError(f"{function}() {takes} but {least + len(rest)} were given")
        if count is not None or (len(rest) == 2 and flags is not None):
            twice = name if count is not None else "flags"
            raise TypeError(f"{function}() got multiple values for argument '{twice}'")
        if sys.version_info >= (3, 13):
            message = f"'{name}' is passed as positional argument"
            warnings.warn(message, DeprecationWarning, stacklevel=1)  # compiled code has no frame
        count = rest[0]
        flags = rest[1] if len(rest) == 2 else flags
    return 0 if count is None else count, 0 if flags is None else flags


def search(
    pattern: Any, string: Any, flags: Any = 0, *, partial: bool = False, timeout: Any = None
) -> Any:
    """The first match anywhere in the string, or None."""
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).find(
        string, 0, PY_SSIZE_T_MAX, SEARCH, partial, deadline
    )


def match(
    pattern: Any, string: Any, flags: Any = 0, *, partial: bool = False, timeout: Any = None
) -> Any:
    """The match at the start of the string, or None."""
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).find(
        string, 0, PY_SSIZE_T_MAX, MATCH, partial, deadline
    )


def prefixmatch(
    pattern: Any, string: Any, flags: Any = 0, *, partial: bool = False, timeout: Any = None
) -> Any:
    """Another name for `match`, as in Python 3.15."""
    return match(pattern, string, flags, partial=partial, timeout=timeout)


def fullmatch(
    pattern: Any, string: Any, flags: Any = 0, *, partial: bool = False, timeout: Any = None
) -> Any:
    """The match of the whole string, or None."""
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).find(
        string, 0, PY_SSIZE_T_MAX, FULLMATCH, partial, deadline
    )


def finditer(
    pattern: Any,
    string: Any,
    flags: Any = 0,
    *,
    timeout: Any = None,
    partial: bool = False,
    overlapped: bool = False,
) -> Any:
    """An iterator over the matches. The last one may be `partial`.

    With `overlapped`, it gives the match at every position that has one.
    """
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).finditer(
        string, overlapped=overlapped, partial=partial, timeout=seconds_until(deadline)
    )


def findall(pattern: Any, string: Any, flags: Any = 0, *, timeout: Any = None) -> Any:
    """The text of each match; of its group if there is one, or a tuple if there are more."""
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).findall(string, timeout=seconds_until(deadline))


def split(
    pattern: Any,
    string: Any,
    *rest: Any,
    maxsplit: Any = None,
    flags: Any = None,
    timeout: Any = None,
) -> Any:
    """The text between the matches, and the text of their groups."""
    maxsplit, flags = _options("split", rest, maxsplit, flags)
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).split(
        string, maxsplit, timeout=seconds_until(deadline)
    )


def sub(
    pattern: Any,
    repl: Any,
    string: Any,
    *rest: Any,
    count: Any = None,
    flags: Any = None,
    timeout: Any = None,
) -> Any:
    """Replace the matches by a template, or by what a function returns for each."""
    count, flags = _options("sub", rest, count, flags)
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).sub(
        repl, string, count, timeout=seconds_until(deadline)
    )


def subn(
    pattern: Any,
    repl: Any,
    string: Any,
    *rest: Any,
    count: Any = None,
    flags: Any = None,
    timeout: Any = None,
) -> Any:
    """As `sub`, with the number of replacements."""
    count, flags = _options("subn", rest, count, flags)
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).subn(
        repl, string, count, timeout=seconds_until(deadline)
    )


def escape(pattern: Any) -> Any:
    """Put a backslash before each character that has a meaning in a pattern."""
    if isinstance(pattern, str):
        return pattern.translate(_SPECIAL)
    return str(pattern, "latin-1").translate(_SPECIAL).encode("latin-1")
