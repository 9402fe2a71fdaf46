"""The errors, and the limits that `UnsupportedError` enforces."""

import sys
import time
import warnings
from re import error as error  # the same class, so that either name catches both modules' errors
from typing import Any

MAX_STATES = 1_000_000
MAX_PARTS = 4_000_000  # characters and operators as parsed; a trie then merges a word list's
MAX_COUNT = 1_000_000_000  # a counter is a C int
MAX_NESTING = 1_000


class UnsupportedError(error):
    """The pattern is valid for `re`, but cannot be matched in linear time within our limits."""

    __module__ = "thompson"


class BudgetError(error):
    """A search with a pattern that is not `linear` took too many steps for the size of its text."""

    __module__ = "thompson"


def too_large_pattern(pattern: Any) -> UnsupportedError:
    return UnsupportedError(f"the pattern needs more than {MAX_STATES:,} states", pattern, 0)


def timed_out() -> TimeoutError:
    return TimeoutError("the search took longer than its timeout")


def check_deadline(deadline: float) -> None:
    """A deadline is a time on the monotonic clock, or 0 for none."""
    if deadline and time.monotonic() >= deadline:
        raise timed_out()


def warn_caller(message: str, category: type[Warning]) -> None:
    """Warn in the name of the nearest caller outside this package, and outside `re`."""
    level = 1
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in ("thompson", "re"):
        level = level + 1
        frame = frame.f_back
    warnings.warn(message, category, stacklevel=level)
