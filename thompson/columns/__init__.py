r"""One pattern on a whole column of texts, in one call, with the answers of `re` for each row.

Write `from thompson import columns`. The examples here assume `from thompson.columns import *`.

A column is a list, a pyarrow array, a Polars or pandas Series, or anything else that offers Arrow's
PyCapsule interface. The result is of the same kind, and is null where the column is. Any other
iterable gives a list. Arrow's buffers need the extra `arrow`.
"""

from collections.abc import Mapping
from operator import index
from sys import maxsize
from typing import Any, Literal

from thompson.api.output import template_parts
from thompson.api.pattern import strategy_of
from thompson.api.sets import Set
from thompson.columns.job import Job
from thompson.columns.kinds import run
from thompson.engines.machinery import deadline_after

__all__ = ["contains", "count", "extract", "findall", "first", "split", "sub"]

_Mode = Literal["search", "match", "fullmatch"]


def contains(
    pattern: Any,
    column: Any,
    mode: _Mode = "search",
    *,
    flags: int = 0,
    threads: int = 1,
    timeout: float | None = None,
) -> Any:
    r"""Say of each row whether it has a match.

    Args:
        pattern: A string, bytes or a compiled pattern.
        column: The texts: strings, or bytes for a bytes pattern.
        mode: The call for each row: "search", "match" or "fullmatch".
        flags: Flags such as `IGNORECASE`, joined with `|`.
        threads: How many threads share the rows.
        timeout: The most seconds to spend on the whole column.

    Returns:
        A column of booleans.

    Raises:
        error: The pattern is refused; see `thompson.compile`.
        TypeError: A value is no text, or not the pattern's kind of text.
        UnicodeDecodeError: A row is not valid UTF-8. The message names it.
        BudgetError: The pattern needs `BACKREFS`, and a row was too hard. The message names it.
        TimeoutError: The time ran out.

    Example:
        >>> contains(r"(?<=\$)\d+", ["$5", "5", None])
        [True, False, None]
    """
    deadline = deadline_after(timeout)
    strategy = strategy_of(pattern, flags, deadline)
    return run(Job("contains", strategy, threads, deadline, mode, most=1), column)


def count(
    pattern: Any, column: Any, *, flags: int = 0, threads: int = 1, timeout: float | None = None
) -> Any:
    r"""Count the matches in each row.

    `pattern`, `column`, `flags`, `threads` and `timeout`, and the errors, are those of `contains`.

    Returns:
        A column of integers.

    Example:
        >>> count(r"\w+", ["two words", ""])
        [2, 0]
    """
    deadline = deadline_after(timeout)
    return run(Job("count", strategy_of(pattern, flags, deadline), threads, deadline), column)


def extract(
    pattern: Any, column: Any, *, flags: int = 0, threads: int = 1, timeout: float | None = None
) -> Any:
    r"""Give the groups of each row's first match.

    `pattern`, `column`, `flags`, `threads` and `timeout`, and the errors, are those of `contains`.

    Returns:
        For a list, each row's `groups()`, or None without a match. For pandas, a frame with a
        column for each group. Otherwise a column of structs, with a field for each group.

    Example:
        >>> extract(r"(\d+)-(\d+)?", ["1-2", "3-", "none"])
        [('1', '2'), ('3', None), None]
    """
    deadline = deadline_after(timeout)
    strategy = strategy_of(pattern, flags, deadline)
    groups = strategy.tree.groups
    return run(Job("extract", strategy, threads, deadline, most=1, spans=1 + groups), column)


def findall(
    pattern: Any, column: Any, *, flags: int = 0, threads: int = 1, timeout: float | None = None
) -> Any:
    r"""List the matches in each row, as `re.findall` does.

    `pattern`, `column`, `flags`, `threads` and `timeout`, and the errors, are those of `contains`.

    Returns:
        A column of lists. If the pattern has several groups, Arrow has structs in place of tuples.

    Example:
        >>> findall(r"\d+", ["7 of 12", "none"])
        [['7', '12'], []]
    """
    deadline = deadline_after(timeout)
    strategy = strategy_of(pattern, flags, deadline)
    return run(Job("findall", strategy, threads, deadline, spans=1 + strategy.tree.groups), column)


def split(
    pattern: Any,
    column: Any,
    *,
    maxsplit: int = 0,
    flags: int = 0,
    threads: int = 1,
    timeout: float | None = None,
) -> Any:
    r"""Cut each row at its matches, as `re.split` does.

    `pattern`, `column`, `flags`, `threads` and `timeout`, and the errors, are those of `contains`.

    Args:
        maxsplit: The most cuts to make in a row. 0 means no limit.

    Returns:
        A column of lists.

    Example:
        >>> split(r",\s*", ["a, b,c"])
        [['a', 'b', 'c']]
    """
    deadline = deadline_after(timeout)
    strategy = strategy_of(pattern, flags, deadline)
    spans = 1 + strategy.tree.groups
    most = index(maxsplit) or maxsize
    return run(Job("split", strategy, threads, deadline, most=most, spans=spans), column)


def sub(
    pattern: Any,
    repl: Any,
    column: Any,
    *,
    count: int = 0,
    flags: int = 0,
    threads: int = 1,
    timeout: float | None = None,
) -> Any:
    r"""Replace the matches in each row, as `re.sub` does.

    `pattern`, `column`, `flags`, `threads` and `timeout`, and the errors, are those of `contains`.

    Args:
        repl: A template, in which `\1` and `\g<name>` stand for groups. It cannot be a function.
        count: The most matches to replace in a row. 0 means all.

    Returns:
        A column of texts.

    Example:
        >>> sub(r"(\w+)@\S+", r"\1@...", ["ask ada@example.org"])
        ['ask ada@...']
    """
    deadline = deadline_after(timeout)
    strategy = strategy_of(pattern, flags, deadline)
    template = template_parts(repl, strategy.tree)
    if isinstance(repl, str) != isinstance(strategy.tree.pattern, str):
        raise TypeError("the pattern and the template must both be strings, or both be bytes")
    last_group = max([part for part in template if isinstance(part, int)], default=0)
    most = index(count) or maxsize
    job = Job("sub", strategy, threads, deadline, "search", most, 1 + last_group, template)
    return run(job, column)


def first(
    rules: Any,
    column: Any,
    mode: _Mode = "search",
    *,
    flags: int = 0,
    threads: int = 1,
    timeout: float | None = None,
) -> Any:
    r"""Say for each row which pattern of a set is the first in the list to occur in it.

    `column`, `mode`, `threads` and `timeout`, and the errors, are those of `contains`.

    Args:
        rules: A `Set`, or a list of patterns.
        flags: Flags for a list of patterns.

    Returns:
        A column of indexes, which is null where no pattern occurs.

    Example:
        >>> first(["error", r"\d+"], ["error 7", "warning 7", "fine"])
        [0, 1, None]
    """
    deadline = deadline_after(timeout)
    if isinstance(rules, (Mapping, set, frozenset)):
        raise TypeError(f"expected a thompson.Set or a list, not a {type(rules).__name__}")
    if not isinstance(rules, Set):
        rules = Set(rules, flags)
    elif flags:
        raise ValueError("cannot process flags argument with a Set")
    return run(Job("first", None, threads, deadline, mode, rules=rules), column)
