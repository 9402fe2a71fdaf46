"""The list of the patterns that are outside the guarantee. `unprotected` gives it to the user."""

from typing import Any

from thompson.errors import caller, warn_gently

MOST_FOR_ONE_LINE = 512  # since a program may build patterns without end
HAS_BUDGET = "it has a backreference, so only a budget bounds its time"

Place = tuple[str | None, int | None]
UNKNOWN_PLACE: Place = None, None


class Unprotected:
    """A pattern that is not linear.

    Attributes:
        pattern: Its text. None if `re` has not kept that, as for an `re.Scanner`.
        flags: Its flags.
        file: The file that first compiled it. None if that is not known, as before `install`.
        line: The line in that file, or None.
        reason: Why it is not linear, and so what limits its time.
    """

    def __init__(self, pattern: Any, flags: int, place: Place, reason: str) -> None:
        self.pattern = pattern
        self.flags = flags
        self.file, self.line = place
        self.reason = reason

    def __str__(self) -> str:
        where = f"{self.file}:{self.line}" if self.file else "unknown place"
        return f"{where}: {self.pattern!r:.200}: {self.reason}"

    def __repr__(self) -> str:
        return f"<Unprotected {self}>"


_by_place: dict[Place, dict[object, Unprotected]] = {}


def place_of_caller() -> Place:
    frame, _ = caller()
    return frame.f_code.co_filename, frame.f_lineno


def note(source: Any, flags: int, place: Place, reason: str) -> None:
    noted = _by_place.setdefault(place, {})
    if len(noted) < MOST_FOR_ONE_LINE or place == UNKNOWN_PLACE:
        noted.setdefault((type(source), source, flags), Unprotected(source, flags, place, reason))


def is_noted(source: Any, flags: int) -> bool:
    return any((type(source), source, flags) in each for each in list(_by_place.values()))


def leave(source: Any, flags: int, module: str, why: str, place: Place, warns: bool = True) -> None:
    """For a pattern that stays on the `module` that it was written for."""
    if warns:
        warn_gently(f"the pattern {source!r:.200} is left to {module}, with no guarantee: {why}")
    _by_place.get(place, {}).pop((type(source), source, flags), None)  # it may have had a budget
    note(source, flags, place, left_to(module, why))


def left_to(module: str, why: str) -> str:
    return f"it is left to {module}, where no budget or timeout holds: {why}"


def note_budget(pattern: Any) -> None:
    """For a pattern that is not `linear`, which the caller has just compiled."""
    note(pattern.pattern, pattern.flags, place_of_caller(), HAS_BUDGET)


def noted() -> list[Unprotected]:
    return [each for at_place in list(_by_place.values()) for each in list(at_place.values())]
