"""What one call asks of each row, and the sharing of the rows between threads."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral
from sys import maxsize
from typing import Any

from thompson.columns.kernels import MatchFinder, MemberFinder
from thompson.columns.prepared import prepared
from thompson.errors import BudgetError, check_deadline

_MOST_THREADS = 256


@dataclass(frozen=True)
class Job:
    call: str  # the name of the public function
    strategy: Any  # None if it has `rules`
    threads: int
    deadline: float
    mode: str = "search"
    most: int = maxsize  # matches in a row
    spans: int = 0  # that are kept of each match: its own, and then those of its first groups
    template: tuple[Any, ...] | None = None
    rules: Any = None

    def __post_init__(self) -> None:
        if not isinstance(self.threads, Integral) or self.threads < 1:
            raise ValueError(f"threads must be a whole number, at least 1, not {self.threads!r}")
        check_deadline(self.deadline)

    @property
    def is_text(self) -> bool | None:
        """Whether it takes strings, and not bytes. None for an empty set, which takes either."""
        if self.strategy is not None:
            return isinstance(self.strategy.tree.pattern, str)
        return isinstance(self.rules._member(0).pattern, str) if self.rules else None

    @property
    def group_names(self) -> list[str | None]:
        """From group 1 on."""
        names = {number: name for name, number in self.strategy.tree.names.items()}
        return [names.get(number) for number in range(1, self.spans)]

    def new_finder(self, rows: Any) -> Any:
        if self.strategy is None:
            return MemberFinder(rows, self.rules, self.mode, self.deadline)
        plans = prepared(self.strategy, self.mode, self.call == "contains")
        return MatchFinder(rows, plans, self.most, self.spans, self.deadline)

    def shares(self, rows: int) -> list[tuple[int, int]]:
        """The first row of each thread, and the row after its last."""
        threads = max(min(self.threads, rows, _MOST_THREADS), 1)
        return list(pairwise(rows * thread // threads for thread in range(threads + 1)))


def run_shares(finders: Sequence[Any], work: Callable[[int], None]) -> None:
    """Do the work for each finder's number, the first on this thread.

    The error of the earliest share is raised, as if there had been one thread.
    """

    def run(share: int) -> None:
        try:
            work(share)
            finders[share].release()
        except BudgetError as error:
            message = f"row {finders[share].row_in_hand}: {error.msg}"
            raise BudgetError(message, error.pattern) from None

    if len(finders) == 1:
        return run(0)
    with ThreadPoolExecutor(len(finders) - 1) as pool:
        try:
            others = [pool.submit(run, share) for share in range(1, len(finders))]
            run(0)
            for other in others:
                other.result()
        except BaseException:
            for finder in finders:
                finder.cancel()
            raise
