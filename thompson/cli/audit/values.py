"""What an expression in an audited file may stand for, besides a constant."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from thompson.auditing.finding import Mode

Values = list[Any]  # each that it may have; UNKNOWN among them stands for any others


@dataclass(eq=False)
class Site:
    """A pattern at the place where it is given to `re`. `pattern` is None if it is not known."""

    path: Path
    line: int
    column: int
    pattern: Any
    flags: int = 0
    is_silenced: bool = False
    modes: set[Mode] = field(default_factory=set)  # the calls that are seen to be made on it


@dataclass(frozen=True)
class Imported:
    """A module, or a name in one. `roots` are the folders in which it may lie."""

    names: tuple[str, ...]
    roots: tuple[Path, ...]


@dataclass(eq=False)
class Namespace:
    """A module, a class or a function. A class also stands for its instances."""

    outer: Namespace | None = None
    is_class: bool = False
    bases: list[Namespace] = field(default_factory=list)
    names: dict[str, Values] = field(default_factory=dict)
    globals: set[str] = field(default_factory=set)

    def find(self, name: str) -> Values | None:
        space: Namespace | None = self
        while space is not None:
            if name in space.names and (space is self or not space.is_class):
                return space.names[name]
            space = space.outer
        return None

    def attribute(self, name: str) -> Values | None:
        spaces = [self]
        for space in spaces:
            if name in space.names:
                return space.names[name]
            spaces += [base for base in space.bases if base not in spaces]
        return None

    def home_of(self, name: str) -> Namespace:
        space = self
        while name in self.globals and space.outer is not None:
            space = space.outer
        return space
