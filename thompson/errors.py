"""The errors, and the limits that `UnsupportedError` enforces."""

import sys
import time
import warnings
from re import error as error  # the same class, so that either name catches both modules' errors
from types import FrameType
from typing import Any

MAX_STATES = 1_000_000
MAX_PARTS = 4_000_000  # characters and operators as parsed; a trie then merges a word list's
MAX_COUNT = 1_000_000_000  # a counter is a C int
MAX_NESTING = 1_000
_ENGINES = ("thompson", "re", "regex")


class UnsupportedError(error):
    r"""The pattern is valid for `re`, but is past a limit or cannot be matched in linear time.

    It is a kind of `error`.

    Example:
        >>> compile(r"(\w+) \1")
        Traceback (most recent call last):
        thompson.UnsupportedError: ...
    """

    __module__ = "thompson"


class BudgetError(error):
    r"""A search took too many steps. Only a pattern that needs `BACKREFS` can raise it.

    It is a kind of `error`.

    Example:
        >>> search(r"(.+)(.+)(.+)\3\2\1\b\B", "a" * 2000, BACKREFS)
        Traceback (most recent call last):
        thompson.BudgetError: ...
    """

    __module__ = "thompson"


def too_large_pattern(pattern: Any) -> UnsupportedError:
    return UnsupportedError(f"the pattern needs more than {MAX_STATES:,} states", pattern, 0)


def in_pattern(pattern: Any) -> str:
    """The end of a message, which names the pattern if that is known."""
    return "" if pattern is None else f", in the pattern {pattern!r:.200}"


def timed_out(pattern: Any = None, advice: str = "") -> TimeoutError:
    late = TimeoutError(f"the search took longer than its timeout{in_pattern(pattern)}{advice}")
    vars(late)["pattern"] = pattern
    return late


def timed_out_in_process(pattern: Any, seconds: float) -> TimeoutError:
    advice = (
        "; the timeout is set with thompson.install(timeout=SECONDS), "
        f"thompson run --timeout SECONDS or THOMPSON_TIMEOUT=SECONDS, and is now {seconds:g}"
    )
    return timed_out(pattern, advice)


def check_deadline(deadline: float) -> None:
    """A deadline is a time on the monotonic clock, or 0 for none."""
    if deadline and time.monotonic() >= deadline:
        raise timed_out()


def caller() -> tuple[FrameType, int]:
    """The nearest frame outside the engines' packages, and how many calls away it is."""
    distance = 0
    frame = sys._getframe()
    while frame.f_back and str(frame.f_globals.get("__name__")).split(".")[0] in _ENGINES:
        distance += 1
        frame = frame.f_back
    return frame, distance


def warn_caller(message: str, category: type[Warning]) -> None:
    warnings.warn(message, category, stacklevel=caller()[1])


def warn_gently(message: str, category: type[Warning] = RuntimeWarning) -> None:
    """It never raises, since a program that makes errors of warnings must run as it did on `re`."""
    try:
        warn_caller(message, category)
    except category:
        if sys.stderr is not None:
            print(f"thompson: {message}", file=sys.stderr)
