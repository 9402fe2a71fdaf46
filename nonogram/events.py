"""What a solver tells its `on_event` function."""

from typing import Literal, NamedTuple

Kind = Literal["stage", "line", "probe", "guess", "backtrack", "solution"]


class Event(NamedTuple):
    """One step of the solver, as `solve` passes it to `on_event`.

    Attributes:
        kind: "stage", "line", "probe", "guess", "backtrack" or "solution".
        text: What happened, in words.
        grid: What is known after the step.
        line: The line that it is about, counting the rows and then the columns from 0, or None.

    Example:
        >>> events = []
        >>> result = solve(Puzzle([[1]], [[1]]), on_event=events.append)
        >>> events[-1].kind, events[-1].grid
        ('solution', ['#'])
    """

    kind: Kind
    text: str
    grid: list[str]
    line: int | None = None
