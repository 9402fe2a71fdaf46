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
    r"""Find the first match anywhere in a text, as `re.search` does.

    Args:
        pattern: A string, bytes or a compiled pattern.
        string: The text: a string, or for a bytes pattern any buffer.
        flags: Flags such as `IGNORECASE`, joined with `|`.
        partial: If there is no match, accept one that more text could complete.
        timeout: The most seconds to spend, compiling included.

    Returns:
        A `Match`, or None.

    Raises:
        error: The pattern is refused; see `compile`.
        TimeoutError: The time ran out.
        BudgetError: The pattern needs `BACKREFS`, and the text was too hard for it.

    Example:
        >>> search(r"\d+", "room 101")[0]
        '101'
    """
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).find(
        string, 0, PY_SSIZE_T_MAX, SEARCH, partial, deadline
    )


def match(
    pattern: Any, string: Any, flags: Any = 0, *, partial: bool = False, timeout: Any = None
) -> Any:
    r"""Match at the start of a text, as `re.match` does.

    `pattern`, `string`, `flags`, `partial` and `timeout`, and the errors, are those of `search`.

    Returns:
        A `Match`, or None.

    Example:
        >>> match(r"\d+", "room 101") is None
        True
    """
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
    r"""Match a whole text, as `re.fullmatch` does.

    `pattern`, `string`, `flags`, `partial` and `timeout`, and the errors, are those of `search`.

    Returns:
        A `Match`, or None.

    Example:
        >>> fullmatch(r"\d{4}-\d\d", "2031-0", partial=True).partial
        True
    """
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
    r"""Find the matches one after another, as `re.finditer` does.

    `pattern`, `string`, `flags` and `timeout`, and the errors, are those of `search`.

    Args:
        partial: End with the match, if any, that more text could complete.
        overlapped: Give the match at every position that has one, even inside an earlier match.

    Returns:
        An iterator of `Match` objects.

    Example:
        >>> [found[0] for found in finditer(r"\d\d", "1234", overlapped=True)]
        ['12', '23', '34']
    """
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).finditer(
        string, overlapped=overlapped, partial=partial, timeout=seconds_until(deadline)
    )


def findall(pattern: Any, string: Any, flags: Any = 0, *, timeout: Any = None) -> Any:
    r"""List the matches, as `re.findall` does.

    `pattern`, `string`, `flags` and `timeout`, and the errors, are those of `search`.

    Returns:
        The text of each match. If the pattern has one group, the text of that group instead, and if
        it has several, a tuple of their texts.

    Example:
        >>> findall(r"(\w+)=(\d+)", "x=1 y=22")
        [('x', '1'), ('y', '22')]
    """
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
    r"""Cut a text at the matches, as `re.split` does.

    `pattern`, `string`, `flags` and `timeout`, and the errors, are those of `search`.

    Args:
        rest: `maxsplit` and `flags`, if they are given by position.
        maxsplit: The most cuts to make. 0, the default, means no limit.

    Returns:
        The pieces, with the text of the pattern's groups between them.

    Example:
        >>> split(r",\s*", "a, b,c", maxsplit=1)
        ['a', 'b,c']
    """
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
    r"""Replace the matches, as `re.sub` does.

    `pattern`, `string`, `flags` and `timeout`, and the errors, are those of `search`.

    Args:
        repl: A template, in which `\1` and `\g<name>` stand for groups. Or a function that takes a
            `Match` and returns its replacement.
        rest: `count` and `flags`, if they are given by position.
        count: The most matches to replace. 0, the default, means all.

    Returns:
        The new text.

    Example:
        >>> sub(r"(\w+)@\S+", r"\1@...", "ask ada@example.org")
        'ask ada@...'
    """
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
    """Replace the matches and count them, as `re.subn` does.

    `pattern`, `repl`, `string`, `rest`, `count`, `flags` and `timeout` are those of `sub`.

    Returns:
        The new text, and the number of replacements.

    Example:
        >>> subn("a", "o", "banana")
        ('bonono', 3)
    """
    count, flags = _options("subn", rest, count, flags)
    deadline = deadline_of(timeout)
    return compiled(pattern, flags, deadline).subn(
        repl, string, count, timeout=seconds_until(deadline)
    )


def escape(pattern: Any) -> Any:
    r"""Make a pattern that matches just the given text, as `re.escape` does.

    Args:
        pattern: A string or bytes.

    Returns:
        The same, with a backslash before each character that has a meaning in a pattern.

    Example:
        >>> print(escape("1+1"))
        1\+1
    """
    if isinstance(pattern, str):
        return pattern.translate(_SPECIAL)
    return str(pattern, "latin-1").translate(_SPECIAL).encode("latin-1")
