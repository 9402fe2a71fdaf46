"""The budget and the timeout of a process: as arguments, and as environment variables."""

import os
from collections.abc import Callable
from typing import TypeVar

from thompson.errors import warn_gently

BUDGET_VARIABLE = "THOMPSON_BUDGET"
TIMEOUT_VARIABLE = "THOMPSON_TIMEOUT"
# Steps. tests/benchmarks/references.py shows that `re` does less than this in five seconds.
USUAL_BUDGET = 6_000_000_000
ENDLESS_BUDGET = 2**60  # decades of work, and still safe to add to
NO_TIMEOUT = float("inf")

Limit = TypeVar("Limit")


def steps_of(budget: float | str) -> int:
    mistake = f"the budget must be a number of steps, such as 1e10 or inf, not {budget!r}"
    steps = _number(budget, mistake)
    if not steps >= 0:
        raise ValueError(mistake)
    return int(min(steps, ENDLESS_BUDGET))


def seconds_of(timeout: float | str) -> float:
    """0 is refused, since to some it means no time and to others no limit."""
    mistake = f"the timeout must be a number of seconds above 0, or inf, not {timeout!r}"
    seconds = _number(timeout, mistake)
    if not seconds > 0:
        raise ValueError(mistake)
    return seconds


def _number(value: float | str, mistake: str) -> float:
    try:
        return float(value)
    except (TypeError, ValueError) as cause:
        raise type(cause)(mistake) from None
    except OverflowError:
        return float("inf")


def in_environment(variable: str, read: Callable[[str], Limit], usual: Limit) -> Limit:
    """A mistake only warns, since an error at start-up would leave the program to `re`."""
    value = os.environ.get(variable)
    try:
        return read(value) if value else usual
    except ValueError as mistake:
        warn_gently(f"{variable} is ignored: {mistake}")
        return usual
