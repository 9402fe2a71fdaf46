"""What a solver tells its `on_event` function."""

from typing import Literal, NamedTuple

Kind = Literal["stage", "line", "probe", "guess", "backtrack", "solution"]


class Event(NamedTuple):
    """One step, in words, and the grid after it. `line` counts the rows, then the columns."""

    kind: Kind
    text: str
    grid: list[str]
    line: int | None = None
